//! The time of day, the time that the task has used, and their forms in OS/360.

use std::time::{Duration, Instant, SystemTime};

use cpu_time::ThreadTime;
use s370::time::Timestamp;

use crate::Clock;
use crate::dataset::Cancel;

pub const DAY: Duration = Duration::from_secs(24 * 60 * 60);
/// How long an instruction takes under a fixed clock.
const NANOSECONDS_PER_INSTRUCTION: u64 = 10;
const TIMER_UNITS_PER_SECOND: u128 = 38_400;
/// From 1900, where the time-of-day clock starts, to 1970.
const UNIX_EPOCH: Duration = Duration::from_secs(2_208_988_800);

pub struct Clocks {
    clock: Clock,
    started: Instant,
    /// Since when the step has had the processor, unless it is paused.
    resumed: Option<ThreadTime>,
    /// The processor time that it had used by then.
    used: Duration,
    /// The waits that were skipped under a fixed clock.
    skipped: Duration,
}

/// What an interval is measured in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Timeline {
    Task,
    Real,
}

impl Clocks {
    pub fn new(clock: Clock) -> Self {
        Self {
            clock,
            started: Instant::now(),
            resumed: Some(ThreadTime::now()),
            used: Duration::ZERO,
            skipped: Duration::ZERO,
        }
    }

    /// The time since 1970.
    pub fn now(&self) -> Duration {
        match self.clock {
            Clock::Host => SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default(),
            Clock::Fixed(seconds) => Duration::from_secs(seconds.min(u32::MAX.into())),
        }
    }

    pub fn time_of_day(&self) -> Duration {
        Duration::from_nanos((self.now().as_nanos() % DAY.as_nanos()) as u64)
    }

    /// The value for STCK.
    pub fn time_of_day_clock(&self) -> u64 {
        ((self.now() + UNIX_EPOCH).as_micros() as u64) << 12
    }

    /// Today in packed decimal, as 0CYYDDDF, where C counts centuries from 1900.
    pub fn packed_date(&self) -> u32 {
        let today = Timestamp::from_unix(self.now().as_secs());
        decimal_digits(u32::from(today.year - 1900) * 1000 + u32::from(today.day_of_year())) << 4
            | 0xF
    }

    /// The host's processor time since the step began, without its pauses.
    pub fn processor_time(&self) -> Duration {
        self.used + self.resumed.map_or(Duration::ZERO, |start| start.elapsed())
    }

    /// What the thread does from here until `resume` is not the step's work.
    pub fn pause(&mut self) {
        (self.used, self.resumed) = (self.processor_time(), None);
    }

    pub fn resume(&mut self) {
        self.resumed.get_or_insert_with(ThreadTime::now);
    }

    /// The time since the step began, as the program sees it.
    pub fn elapsed(&self, timeline: Timeline, instructions: u64) -> Duration {
        let computing =
            Duration::from_nanos(instructions.saturating_mul(NANOSECONDS_PER_INSTRUCTION));
        match (self.clock, timeline) {
            (Clock::Host, Timeline::Task) => self.processor_time(),
            (Clock::Host, Timeline::Real) => self.started.elapsed(),
            (Clock::Fixed(_), Timeline::Task) => computing,
            (Clock::Fixed(_), Timeline::Real) => computing + self.skipped,
        }
    }

    /// How many instructions take this long, if the clock is fixed.
    pub fn instructions_in(&self, interval: Duration) -> Option<u64> {
        let count = interval.as_nanos().div_ceil(NANOSECONDS_PER_INSTRUCTION.into());
        (self.clock != Clock::Host).then_some(count as u64)
    }

    pub fn wait(&mut self, interval: Duration, cancel: &Cancel) {
        match self.clock {
            Clock::Host => cancel.sleep(interval),
            Clock::Fixed(_) => self.skipped += interval,
        }
    }
}

pub fn timer_units(time: Duration) -> u32 {
    (time.as_nanos() * TIMER_UNITS_PER_SECOND / 1_000_000_000) as u32
}

pub fn from_timer_units(units: u32) -> Duration {
    Duration::from_nanos((u128::from(units) * 1_000_000_000).div_ceil(TIMER_UNITS_PER_SECOND) as u64)
}

pub fn hundredths(time: Duration) -> u32 {
    (time.as_millis() / 10) as u32
}

/// HHMMSSth, a digit to four bits.
pub fn decimal_time(time: Duration) -> u32 {
    let (seconds, hundredths) = (time.as_secs() as u32, hundredths(time) % 100);
    decimal_digits(
        seconds / 3600 * 1_000_000 + seconds / 60 % 60 * 10_000 + seconds % 60 * 100 + hundredths,
    )
}

/// Reads HHMMSSth in zoned decimal.
pub fn from_zoned_time(digits: [u8; 8]) -> Option<Duration> {
    let pair = |index: usize| {
        let [tens, units] = [0, 1].map(|offset| u64::from(digits[2 * index + offset] & 0xF));
        (tens < 10 && units < 10).then_some(10 * tens + units)
    };
    let time =
        Duration::from_millis(((pair(0)? * 60 + pair(1)?) * 60 + pair(2)?) * 1000 + pair(3)? * 10);
    (time <= DAY).then_some(time)
}

fn decimal_digits(number: u32) -> u32 {
    (0..8).map(|place| (number / 10u32.pow(place) % 10) << (4 * place)).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dates_count_leap_days_and_centuries() {
        let date = |seconds| Clocks::new(Clock::Fixed(seconds)).packed_date();
        assert_eq!(date(0), 0x0070_001F);
        assert_eq!(date(978_220_800), 0x0100_366F);
        assert_eq!(date(978_307_200), 0x0101_001F);
    }

    #[test]
    fn times_convert_both_ways() {
        let time = Duration::from_millis(86_399_990);
        assert_eq!(decimal_time(time), 0x2359_5999);
        assert_eq!(from_zoned_time([0xF2, 0xF3, 0xF5, 0xF9, 0xF5, 0xF9, 0xF9, 0xF9]), Some(time));
        assert_eq!(from_zoned_time([0xF2, 0xF5, 0xF0, 0xF0, 0xF0, 0xF0, 0xF0, 0xF0]), None);
        assert_eq!(timer_units(from_timer_units(12_345)), 12_345);
    }
}
