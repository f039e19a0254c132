//! TIME, STIMER, TTIMER and WAIT, the step's time limit, and its cancelling.

use std::time::{Duration, Instant};

use super::clock::{self, DAY, Timeline};
use super::{
    Abend, AbendCode, Guest, RequestKind, Result, SAVE_AREA_LENGTH, State, Supervisor, nucleus,
};
use crate::cpu::ADDRESS_MASK;

/// What a program gets to wind up in, after its timer exit has been told of the limit.
const GRACE: Duration = Duration::from_secs(1);
/// The clocks are looked at about this often, however fast the program runs.
const SLICE: Duration = Duration::from_millis(4);
const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);
const CANCELLED: AbendCode = AbendCode::System(0x222);
const POSTED: u32 = 0x4000_0000;

pub struct Timer {
    /// The instruction count at which the clocks are looked at next.
    pub next_look: u64,
    slice: u64,
    last_look: Instant,
    last_progress: Instant,
    limit: Option<Duration>,
    is_in_grace: bool,
    is_cancelled: bool,
    interval: Option<Interval>,
    /// The save area for exits, once one was needed.
    save_area: Option<u32>,
}

#[derive(Clone, Copy)]
struct Interval {
    timeline: Timeline,
    end: Duration,
    /// Zero if there is none.
    exit: u32,
}

impl Timer {
    pub fn new(limit: Option<Duration>) -> Self {
        let now = Instant::now();
        Self {
            next_look: 0,
            slice: 1 << 16,
            last_look: now,
            last_progress: now,
            limit,
            is_in_grace: false,
            is_cancelled: false,
            interval: None,
            save_area: None,
        }
    }
}

impl Supervisor {
    /// SVC 11.
    pub(super) fn time(&mut self) -> Result {
        let (time, area) = (self.clocks.time_of_day(), self.machine.pointer(0));
        match self.machine.register(1) & 0xF {
            0 => self.machine.set_register(0, clock::timer_units(time)),
            1 => self.machine.set_register(0, clock::hundredths(time)),

            3 => self.machine.store(area, &clock_units(time))?,
            4 => self.machine.store(area, &self.clocks.time_of_day_clock().to_be_bytes())?,
            _ => self.machine.set_register(0, clock::decimal_time(time)),
        }
        self.machine.set_register(1, self.clocks.packed_date());
        self.machine.set_register(15, 0);
        Ok(())
    }

    /// SVC 47: register 0 has the options and the exit, and register 1 points to the interval.
    pub(super) fn stimer(&mut self) -> Result {
        let [options, ..] = self.machine.register(0).to_be_bytes();
        let length = self.interval_length(options >> 4 & 7)?;
        let timeline = if options & 3 == 0 { Timeline::Task } else { Timeline::Real };
        let end = self.elapsed(timeline) + length;
        self.timer.interval = Some(Interval { timeline, end, exit: self.machine.pointer(0) });
        self.timer.next_look = 0;
        self.machine.set_register(15, 0);
        if options & 3 == 1 {
            self.timer.interval = None;
            self.sleep(length);
        }
        Ok(())
    }

    /// SVC 46.
    pub(super) fn ttimer(&mut self) -> Result {
        const CANCEL: u32 = 1;
        const MICROSECONDS: u32 = 2;
        let options = self.machine.register(1);
        let left = self.timer.interval.map(|interval| self.left_of(interval)).unwrap_or_default();
        if options & CANCEL != 0 {
            self.timer.interval = None;
        }
        self.machine.set_register(15, 0);
        if options & MICROSECONDS != 0 {
            return self.machine.store(self.machine.pointer(0), &clock_units(left));
        }
        self.machine.set_register(0, clock::timer_units(left));
        Ok(())
    }

    /// SVC 1. All input and output is complete at once, so only a timer exit can end a wait.
    pub(super) fn wait(&mut self) -> Result {
        let events = match self.machine.flagged_pointer(1) {
            (list, true) => self.machine.read_list(list),
            (event, false) => vec![event],
        };
        let posted = events.iter().filter(|&&event| self.machine.read_u32(event) & POSTED != 0);
        if posted.count() >= self.machine.pointer(0) as usize {
            return Ok(());
        }
        match self.timer.interval {
            Some(interval) if interval.timeline == Timeline::Real && !self.is_in_timer_exit() => {
                self.sleep(self.left_of(interval));
                self.machine.jump(self.machine.psw().address.wrapping_sub(self.last_length.into()));
                self.timer.next_look = 0;
                Ok(())
            }
            _ => Err(Abend::system(0x522, "nothing can post the event that WAIT names").fatal()),
        }
    }

    /// SVC 2.
    pub(super) fn post(&mut self) -> Result {
        self.post_event(self.machine.pointer(1), self.machine.register(0))
    }

    pub(super) fn post_event(&mut self, event: u32, code: u32) -> Result {
        self.machine.store(event & ADDRESS_MASK, &(POSTED | code & (POSTED - 1)).to_be_bytes())
    }

    /// Does all that depends on the passing of time, and decides when to look again.
    pub(super) fn look_at_clocks(&mut self) -> Result {
        self.machine.set_clock(self.clocks.time_of_day_clock());
        self.plan_next_look();
        self.enforce_time_limit()?;
        match self.timer.interval {
            Some(interval) if self.left_of(interval).is_zero() && !self.is_in_timer_exit() => {
                self.timer.interval = None;
                self.enter_timer_exit(interval.exit)
            }
            _ => Ok(()),
        }
    }

    fn plan_next_look(&mut self) {
        let left = self.timer.interval.map(|interval| self.left_of(interval));
        let until_expiry = left.and_then(|left| self.clocks.instructions_in(left));
        let (timer, now) = (&mut self.timer, Instant::now());
        let slice = if now - timer.last_look < SLICE { timer.slice * 2 } else { timer.slice / 2 };
        timer.slice = slice.clamp(1 << 10, 1 << 22);
        timer.last_look = now;
        timer.next_look =
            self.machine.instructions() + until_expiry.unwrap_or(u64::MAX).clamp(1, timer.slice);
        if now - timer.last_progress > PROGRESS_INTERVAL {
            timer.last_progress = now;
            self.files.show_progress(&self.machine);
        }
    }

    pub(super) fn is_newly_cancelled(&self) -> bool {
        !self.timer.is_cancelled && self.host.console.cancel().is_requested()
    }

    /// A read that fails because the step is cancelled is no fault of the data.
    pub(super) fn explained(&self, abend: Abend) -> Abend {
        if abend.code == AbendCode::System(0x001) && self.host.console.cancel().is_requested() {
            return Abend::new(CANCELLED, abend.cause).fatal();
        }
        abend
    }

    /// A task interval does not outlast the step, so that a program can say where it was stuck.
    fn enforce_time_limit(&mut self) -> Result {
        if self.is_newly_cancelled() {
            // The time is up at once, and the TCB tells an exit why.
            self.timer.is_cancelled = true;
            self.timer.limit = Some(self.clocks.processor_time());
            self.machine.write_u32(nucleus::TCB_COMPLETION_CODE, CANCELLED.to_word());
        }
        let Some(limit) = self.timer.limit else { return Ok(()) };
        let grace = if self.timer.is_in_grace { GRACE } else { Duration::ZERO };
        if self.clocks.processor_time() < limit.saturating_add(grace) {
            return Ok(());
        }
        self.files.abort_updates();
        let can_warn = !self.timer.is_in_grace && !self.is_in_timer_exit();
        match &mut self.timer.interval {
            Some(Interval { timeline: Timeline::Task, exit: exit @ 1.., .. }) if can_warn => {
                // The interval runs on without its exit, so that TTIMER still tells the time used.
                let exit = std::mem::take(exit);
                self.timer.is_in_grace = true;
                self.enter_timer_exit(exit)
            }
            _ if self.timer.is_cancelled => {
                Err(Abend::new(CANCELLED, "the step was interrupted").fatal())
            }
            _ => Err(Abend::system(
                0x322,
                format!("the step has used its {limit:?} of processor time"),
            )
            .fatal()),
        }
    }

    fn enter_timer_exit(&mut self, exit: u32) -> Result {
        if exit == 0 {
            return Ok(());
        }
        let save_area = match self.timer.save_area {
            Some(address) => address,
            None => self.system_storage(SAVE_AREA_LENGTH)?,
        };
        self.timer.save_area = Some(save_area);
        let interrupted = State::of(&self.machine);
        nucleus::show_interrupted(&mut self.machine, interrupted);
        self.enter(RequestKind::TimerExit, exit)?;
        self.machine.set_register(13, save_area);
        Ok(())
    }

    fn interval_length(&self, form: u8) -> Result<Duration> {
        let field: [u8; 8] = self.machine.read_array(self.machine.pointer(1));
        let word = self.machine.read_u32(self.machine.pointer(1));
        let length = match form {
            0 => Some(clock::from_timer_units(word)),
            1 => Some(Duration::from_millis(10 * u64::from(word))),
            2 => Some(Duration::from_micros(u64::from_be_bytes(field) >> 12)),
            3 => clock::from_zoned_time(field),
            _ => clock::from_zoned_time(field)
                .map(|time| time.saturating_sub(self.clocks.time_of_day())),
        };
        length
            .map(|length| length.min(DAY))
            .ok_or_else(|| Abend::system(0x12F, "STIMER needs a time HHMMSSth"))
    }

    fn sleep(&mut self, length: Duration) {
        self.files.show_progress(&self.machine);
        self.clocks.wait(length, self.host.console.cancel());
    }

    fn elapsed(&self, timeline: Timeline) -> Duration {
        self.clocks.elapsed(timeline, self.machine.instructions())
    }

    fn left_of(&self, interval: Interval) -> Duration {
        interval.end.saturating_sub(self.elapsed(interval.timeline))
    }

    fn is_in_timer_exit(&self) -> bool {
        self.requests.iter().any(|request| matches!(request.kind, RequestKind::TimerExit))
    }
}

/// A doubleword whose bit 51 counts microseconds.
fn clock_units(time: Duration) -> [u8; 8] {
    ((time.as_micros() as u64) << 12).to_be_bytes()
}
