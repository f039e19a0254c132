//! The mathematical functions by their series, in fixed point with room for any real.

use std::sync::LazyLock;

use num_bigint::BigInt;
use s370::hfp::Long;

/// Bits after the point. The last digit of the smallest real is worth 2^-312.
pub const POINT: usize = 400;

pub static ONE: LazyLock<BigInt> = LazyLock::new(|| BigInt::from(1) << POINT);
static LN_2: LazyLock<BigInt> = LazyLock::new(|| 2 * odd_series(&(&*ONE / 3), 1));
pub static PI: LazyLock<BigInt> =
    LazyLock::new(|| 16 * odd_series(&(&*ONE / 5), -1) - 4 * odd_series(&(&*ONE / 239), -1));

pub fn value(x: Long) -> BigInt {
    let characteristic = (x.0 >> 56 & 0x7F) as usize;
    let magnitude = BigInt::from(x.0 << 8 >> 8) << (POINT + 4 * characteristic - 312);
    if x.0 >> 63 == 0 { magnitude } else { -magnitude }
}

/// The real next to `x` toward zero.
pub fn truncated(x: &BigInt) -> Long {
    let digits = x.bits().div_ceil(4) as usize;
    let fraction = u64::try_from(x.magnitude() >> (4 * digits - 56)).unwrap();
    let characteristic = (digits + 64 - POINT / 4) as u64;
    Long(u64::from(*x < BigInt::ZERO) << 63 | characteristic << 56 | fraction)
}

/// The distance from `exact`, in units of the 14th hexadecimal digit of `exact`.
pub fn error(result: Long, exact: &BigInt) -> f64 {
    error_in(result, exact, exact, Long::DIGITS)
}

/// The distance from `exact`, in units of the last of so many digits of `scale`.
pub fn error_in(result: Long, exact: &BigInt, scale: &BigInt, digits: u32) -> f64 {
    let unit_bits = 4 * scale.bits().div_ceil(4).saturating_sub(digits.into());
    let thousandths = ((value(result) - exact).magnitude() * 1000u32) >> unit_bits;
    u32::try_from(thousandths).map_or(f64::INFINITY, |count| f64::from(count) / 1000.0)
}

pub fn sqrt(x: &BigInt) -> BigInt {
    (x << POINT).sqrt()
}

pub fn exp(x: &BigInt) -> BigInt {
    let doublings = i32::try_from(x / &*LN_2).unwrap();
    let sum: BigInt = exponential_terms(&(x - &*LN_2 * doublings)).sum();
    if doublings < 0 { sum >> -doublings } else { sum << doublings }
}

pub fn ln(x: &BigInt) -> BigInt {
    let doublings = x.bits() as i64 - POINT as i64 - 1;
    let rest = if doublings < 0 { x << -doublings } else { x >> doublings };
    &*LN_2 * doublings + 2 * odd_series(&divide(&(&rest - &*ONE), &(&rest + &*ONE)), 1)
}

pub fn sin(x: &BigInt) -> BigInt {
    let terms = exponential_terms(&(x % (2 * &*PI)));
    terms.enumerate().map(|(n, term)| term * [0, 1, 0, -1][n % 4]).sum()
}

pub fn cos(x: &BigInt) -> BigInt {
    sin(&(x + &*PI / 2))
}

/// Halves the angle twice first.
pub fn arctan(x: &BigInt) -> BigInt {
    let halve = |x: &BigInt| divide(x, &(&*ONE + (x * x + (&*ONE << POINT)).sqrt()));
    4 * odd_series(&halve(&halve(x)), -1)
}

pub fn sinh(x: &BigInt) -> BigInt {
    (exp(x) - exp(&-x)) / 2
}

pub fn cosh(x: &BigInt) -> BigInt {
    (exp(x) + exp(&-x)) / 2
}

/// The angle of the point (x, y).
pub fn angle(y: &BigInt, x: &BigInt) -> BigInt {
    let half_turn = if *y < BigInt::ZERO { -&*PI } else { PI.clone() };
    if y.magnitude() > x.magnitude() {
        return half_turn / 2 - arctan(&divide(x, y));
    }
    arctan(&divide(y, x)) + if *x < BigInt::ZERO { half_turn } else { BigInt::ZERO }
}

/// By the power series up to 4, and by Laplace's continued fraction beyond.
pub fn erfc(x: &BigInt) -> BigInt {
    if *x < BigInt::ZERO {
        return 2 * &*ONE - erfc(&-x);
    }
    let square = times(x, x);
    if *x > 4 * &*ONE {
        let fraction = (1..60).rev().fold(x.clone(), |rest, n| x + divide(&(&*ONE * n / 2), &rest));
        return divide(&exp(&-square), &times(&fraction, &sqrt(&PI)));
    }
    let terms = exponential_terms(&-square).zip((1u32..).step_by(2));
    let sum: BigInt = terms.map(|(term, odd)| term / odd).sum();
    &*ONE - divide(&times(&(2 * x), &sum), &sqrt(&PI))
}

/// Stirling's series at x + 128, which is good to 2^-85.
pub fn ln_gamma(x: &BigInt) -> BigInt {
    let shift = if *x > 128 * &*ONE { 0 } else { 128 };
    let product = (0..shift).fold(ONE.clone(), |product, n| times(&product, &(x + n * &*ONE)));
    let x = x + shift * &*ONE;
    let series = [1188, -1680, 1260, -360, 12]
        .iter()
        .fold(BigInt::ZERO, |sum, divisor| divide(&sum, &times(&x, &x)) + &*ONE / divisor);
    let power = times(&(&x - &*ONE / 2), &ln(&x));
    power - &x + ln(&(2 * &*PI)) / 2 + divide(&series, &x) - ln(&product)
}

pub fn times(a: &BigInt, b: &BigInt) -> BigInt {
    (a * b) >> POINT
}

pub fn divide(a: &BigInt, b: &BigInt) -> BigInt {
    (a << POINT) / b
}

/// The terms x^n / n!, while they count.
fn exponential_terms(x: &BigInt) -> impl Iterator<Item = BigInt> + use<> {
    let x = x.clone();
    let next = move |(term, n): &(BigInt, u32)| Some((((term * &x) >> POINT) / (n + 1), n + 1));
    let terms = std::iter::successors(Some((ONE.clone(), 0)), next).map(|(term, _)| term);
    terms.take_while(|term| term.bits() > 1)
}

/// x + x^3/3 + x^5/5 + ..., with alternating signs if `sign` is -1.
fn odd_series(x: &BigInt, sign: i32) -> BigInt {
    let factor = ((x * x) >> POINT) * sign;
    let powers = std::iter::successors(Some(x.clone()), |power| Some((power * &factor) >> POINT));
    let terms = powers.take_while(|power| power.bits() > 1).zip((1u32..).step_by(2));
    terms.map(|(power, n)| power / n).sum()
}
