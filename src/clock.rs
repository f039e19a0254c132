//! The date and time that outputs carry.

use driver::failure::Failure;

/// The time that `SOURCE_DATE_EPOCH` fixes, in seconds since 1970.
pub fn fixed() -> Result<Option<u64>, Failure> {
    let Some(value) = std::env::var_os("SOURCE_DATE_EPOCH").filter(|it| !it.is_empty()) else {
        return Ok(None);
    };
    let seconds = value.to_str().and_then(|text| text.parse().ok());
    seconds.map(Some).ok_or_else(|| {
        Failure::usage(format!("SOURCE_DATE_EPOCH must be a number of seconds, not {value:?}"))
    })
}

/// The fixed time, or else the present one.
pub fn now() -> Result<u64, Failure> {
    Ok(fixed()?.unwrap_or_else(driver::present_time))
}
