//! The calendar, for the dates in listings, decks and libraries.

/// A date and a time of day.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Timestamp {
    /// With its century.
    pub year: u16,
    /// From 1 to 12.
    pub month: u8,
    /// The day of the month, from 1.
    pub day: u8,
    /// From 0 to 23.
    pub hour: u8,
    /// From 0 to 59.
    pub minute: u8,
    /// From 0 to 59.
    pub second: u8,
}

impl Timestamp {
    /// The time in UTC, `seconds` after the start of 1970.
    pub fn from_unix(seconds: u64) -> Self {
        const DAY: u64 = 24 * 60 * 60;
        const DAYS_TO_YEAR_10000: u64 = 2_932_897;
        let mut days = (seconds / DAY % DAYS_TO_YEAR_10000) as u32;
        let (mut year, mut month) = (1970, 1);
        while days >= month_length(year, month) {
            days -= month_length(year, month);
            (year, month) = if month == 12 { (year + 1, 1) } else { (year, month + 1) };
        }
        let [hour, minute, second] =
            [seconds % DAY / 3600, seconds / 60 % 60, seconds % 60].map(|part| part as u8);
        Self { year, month, day: days as u8 + 1, hour, minute, second }
    }

    /// Counting from 1.
    pub fn day_of_year(self) -> u16 {
        let before: u32 = (1..self.month).map(|month| month_length(self.year, month)).sum();
        before as u16 + u16::from(self.day)
    }
}

fn month_length(year: u16, month: u8) -> u32 {
    let leap = year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
    match month {
        2 => 28 + u32::from(leap),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_leap_day_is_found() {
        let time = Timestamp::from_unix(951_827_696);
        let expected =
            Timestamp { year: 2000, month: 2, day: 29, hour: 12, minute: 34, second: 56 };
        assert_eq!((time, time.day_of_year()), (expected, 60));
    }
}
