//! The accuracy of FORTRAN's functions, called by their entry names. `--nocapture` shows a line
//! for each entry.

use std::ops::RangeInclusive;

use num_bigint::BigInt;
use s370::ebcdic::Name;
use s370::hfp::Long;

use crate::caller::Argument::{self, Complex, Integer, Real};
use crate::caller::Precision::{self, Double, Single};
use crate::caller::call;
use crate::fortlib;
use crate::guest::Guest;
use crate::random::{Random, samples, spread, with_negatives};
use crate::reference::{
    self, ONE, PI, angle, cos, cosh, divide, erfc, exp, ln, ln_gamma, sin, sinh, sqrt, times,
    truncated, value,
};

/// A short result is a long one rounded.
const ROUNDED: f64 = 0.501;
/// Results below this, near 16^-64, may underflow.
const LEAST_BITS: u64 = reference::POINT as u64 - 256;

type Lists = Vec<Vec<Argument>>;

#[test]
fn those_of_pascal() {
    real("SQRT DSQRT", 2.0, &spread(&[-64..=63, 0..=1]), sqrt);
    real("EXP DEXP", 2.0, &signed(&[-20..=-1, 0..=2], 174.673), exp);
    real("ALOG DLOG", 2.0, &spread(&[-64..=63, 0..=1]), ln);
    real("SIN DSIN", 2.0, &angles(), sin);
    real("COS DCOS", 2.0, &angles(), cos);
    real("ATAN DATAN", 2.0, &signed(&[-64..=63, 0..=1], f64::MAX), reference::arctan);
}

#[test]
fn common_logarithm() {
    let ln_10 = ln(&(10 * &*ONE));
    let numbers = [spread(&[-64..=63, 0..=1]), near(1)].concat();
    real("ALOG10 DLOG10", 2.0, &numbers, |x| divide(&ln(x), &ln_10));
}

#[test]
fn tangents() {
    real("TAN DTAN", 16.0, &angles(), |x| divide(&sin(x), &cos(x)));
    real("COTAN DCOTAN", 16.0, &angles(), |x| divide(&cos(x), &sin(x)));
}

#[test]
fn inverse_circular() {
    let mut sines = [signed(&[-64..=-1, 0..=0], 1.0), with_negatives(near(1))].concat();
    sines.retain(|x| x.to_f64().abs() < 1.0);
    let other_side = |x: &BigInt| sqrt(&(&*ONE - times(x, x)));
    for names in ["ARSIN DARSIN", "ASIN DASIN"] {
        real(names, 16.0, &sines, |x| angle(x, &other_side(x)));
    }
    for names in ["ARCOS DARCOS", "ACOS DACOS"] {
        real(names, 16.0, &sines, |x| angle(&other_side(x), x));
    }
    let points = pairs(&[-64..=63, -1..=1], |y, x| vec![Real(y), Real(x)]);
    check("ATAN2 DATAN2", [ROUNDED, 32.0], &points, |p| vec![angle(&p[0], &p[1])]);
}

#[test]
fn hyperbolic() {
    let numbers = signed(&[-64..=-1, 0..=0, 1..=2], 175.366);
    real("SINH DSINH", 4.0, &numbers, sinh);
    real("COSH DCOSH", 4.0, &numbers, cosh);
    real("TANH DTANH", 4.0, &numbers, |x| divide(&sinh(x), &cosh(x)));
}

#[test]
fn error_functions() {
    let numbers = signed(&[-64..=-1, 0..=0, 1..=1], 16.0);
    real("ERF DERF", 4.0, &numbers, |x| &*ONE - erfc(x));
    real("ERFC DERFC", 32.0, &numbers, erfc);
}

#[test]
fn gamma() {
    let mut numbers = [spread(&[-62..=0, 1..=2]), near(1), near(2)].concat();
    numbers.retain(|x| x.to_f64() < 57.5744);
    real("GAMMA DGAMMA", 32.0, &numbers, |x| exp(&ln_gamma(x)));
    numbers.extend(spread(&[3..=61]));
    real("ALGAMA DLGAMA", 32.0, &numbers, ln_gamma);
}

#[test]
fn real_powers() {
    let mut lists = pairs(&[-1..=1, 0..=2], |x, y| vec![Real(x.abs()), Real(y)]);
    lists.extend(exponents(40).zip(spread(&[-1..=1])).map(|(n, x)| {
        vec![Real(x), Real(if n == 0 { Long::ZERO } else { truncated(&(n * &*ONE)) })]
    }));
    lists.retain(|list| match list[..] {
        [Real(x), Real(y)] => x.to_f64().ln() * y.to_f64() < 174.0,
        _ => false,
    });
    check("FRXPR# FDXPD#", [ROUNDED, 32.0], &lists, |p| vec![exp(&times(&ln(&p[0]), &p[1]))]);
}

#[test]
fn integer_powers() {
    let bases = signed(&[-1..=1], f64::MAX).into_iter().zip(exponents(8));
    let lists: Lists = bases.map(|(x, n)| vec![Real(x), Integer(n)]).collect();
    check("FRXPI# FDXPI#", [64.0; 2], &lists, |p| {
        vec![complex_power(&p[0], &BigInt::ZERO, &p[1]).remove(0)]
    });
    let bases = complexes(&[-1..=1]).into_iter().zip(exponents(8));
    let lists: Lists = bases.map(|(z, n)| vec![z[0], Integer(n)]).collect();
    check("FCXPI# FCDXI#", [128.0; 2], &lists, |p| complex_power(&p[0], &p[1], &p[2]));
}

#[test]
fn complex_arithmetic() {
    let numbers = complexes(&[-8..=8, 0..=1]).concat();
    let lists: Lists = numbers.windows(2).map(<[_]>::to_vec).collect();
    check("CMPY# CDMPY#", [32.0; 2], &lists, |p| product(&p[..2], &p[2..]));
    check("CDVD# CDDVD#", [32.0; 2], &lists, |p| product(&p[..2], &reciprocal(&p[2..])));
}

#[test]
fn complex_functions() {
    let modulus = |z: &[BigInt]| (&z[0] * &z[0] + &z[1] * &z[1]).sqrt();
    let anywhere = complexes(&[-64..=62, -63..=-62, 61..=62, -1..=1]);
    check("CABS CDABS", [ROUNDED, 32.0], &anywhere, |z| vec![modulus(z)]);
    check("CLOG CDLOG", [ROUNDED, 32.0], &anywhere, |z| vec![ln(&modulus(z)), angle(&z[1], &z[0])]);
    check("CSQRT CDSQRT", [ROUNDED, 32.0], &anywhere, |z| {
        let (root, half) = (sqrt(&modulus(z)), angle(&z[1], &z[0]) / 2);
        vec![times(&root, &cos(&half)), times(&root, &sin(&half))]
    });
    let modest = complexes(&[-1..=1]);
    check("CEXP CDEXP", [ROUNDED, 32.0], &modest, |z| {
        vec![times(&exp(&z[0]), &cos(&z[1])), times(&exp(&z[0]), &sin(&z[1]))]
    });
    check("CSIN CDSIN", [ROUNDED, 32.0], &modest, complex_sin);
    check("CCOS CDCOS", [ROUNDED, 32.0], &modest, |z| {
        complex_sin(&[&z[0] + &*PI / 2, z[1].clone()])
    });
}

#[test]
fn results_that_fit_are_exact() {
    let number = |n: &BigInt| truncated(&(n * &*ONE));
    let expect = |entry: &str, arguments: &[Argument], result: Long| {
        let got = call(&mut Guest::new(entry), Double, arguments).unwrap()[0];
        assert_eq!(got, result, "{entry} of {arguments:X?}");
    };
    for n in 1..=22u32 {
        let (count, power) = (number(&n.into()), number(&BigInt::from(10).pow(n)));
        let (ten, next) = (number(&10.into()), number(&(n + 1).into()));
        expect("DLOG10", &[Real(power)], count);
        expect("FDXPD#", &[Real(ten), Real(count)], power);
        expect("FDXPD#", &[Real(number(&(n * n).into())), Real(truncated(&(&*ONE / 2)))], count);
        expect("DGAMMA", &[Real(next)], number(&(1..=n).map(BigInt::from).product()));
        let [a, b, c] = [3, 4, 5].map(|side| number(&(side * n).into()));
        expect("CDABS", &[Complex(a, b)], c);
    }
}

/// Else a program that has a GAMMA of its own could not use DGAMMA.
#[test]
fn a_function_brings_no_other_name_that_a_program_might_use() {
    let is_reserved = |name: &Name| name.to_string().contains(['@', '#']);
    let deck = |name| objfmt::deck::read_module(runtime::find(name).unwrap()).unwrap();
    let is_function = |name: &Name| !is_reserved(name) && deck(*name).symbols[0].name == *name;
    let functions: Vec<_> = runtime::names().filter(is_function).collect();
    assert!(functions.contains(&Name::truncated("DGAMMA")));
    for name in functions {
        let module = deck(name);
        let names = module.symbols.iter().map(|symbol| symbol.name).chain(module.entry_names());
        let others: Vec<_> = names.filter(|other| *other != name && !is_reserved(other)).collect();
        assert_eq!(others, [], "in the deck of {name}");
    }
}

fn real(names: &str, allowed: f64, numbers: &[Long], exact: impl Fn(&BigInt) -> BigInt) {
    let lists: Lists = numbers.iter().map(|&x| vec![Real(x)]).collect();
    check(names, [ROUNDED, allowed], &lists, |p| vec![exact(&p[0])]);
}

/// Checks the entries of both precisions. `exact` takes and gives the parts of complex numbers
/// one after the other.
fn check(names: &str, allowed: [f64; 2], lists: &Lists, exact: impl Fn(&[BigInt]) -> Vec<BigInt>) {
    for ((entry, precision), allowed) in names.split(' ').zip([Single, Double]).zip(allowed) {
        let (mut ours, mut ibm) =
            (Tally::new(Guest::new(entry)), fortlib::routine(entry).map(Tally::new));
        let mut equal = 0;
        for list in lists {
            let exact = exact(&list.iter().flat_map(|&a| parts(a, precision)).collect::<Vec<_>>());
            let result = ours.try_one(precision, list, &exact);
            assert!(result.is_some(), "{entry} fails for {list:X?}");
            assert!(ours.worst <= allowed, "{entry} is {} units off for {list:X?}", ours.worst);
            let theirs = ibm.as_mut().and_then(|ibm| ibm.try_one(precision, list, &exact));
            equal += u64::from(theirs == result);
        }
        let comparison = ibm.map_or(String::new(), |ibm| {
            format!(
                "; IBM's {}; {:.2}% equal",
                ibm.summary(),
                100.0 * equal as f64 / ibm.calls as f64
            )
        });
        println!("{entry}: {}{comparison}", ours.summary());
    }
}

/// What is known of one routine from the calls that it has returned from.
struct Tally {
    guest: Guest,
    calls: u64,
    instructions: u64,
    /// In units of the last digit; for a complex result, of its larger part.
    worst: f64,
}

impl Tally {
    fn new(guest: Guest) -> Self {
        Self { guest, calls: 0, instructions: 0, worst: 0.0 }
    }

    fn try_one(
        &mut self,
        precision: Precision,
        list: &[Argument],
        exact: &[BigInt],
    ) -> Option<Vec<Long>> {
        let before = self.guest.machine.instructions();
        let result = call(&mut self.guest, precision, list).ok()?[..exact.len()].to_vec();
        self.calls += 1;
        self.instructions += self.guest.machine.instructions() - before - 1;
        let scale = exact.iter().max_by_key(|part| part.bits())?;
        for (&part, exact) in result.iter().zip(exact) {
            if scale.bits() >= LEAST_BITS || value(part).bits() > LEAST_BITS {
                let error = reference::error_in(part, exact, scale, precision.digits());
                self.worst = self.worst.max(error);
            }
        }
        Some(result)
    }

    fn summary(&self) -> String {
        format!("{:.1} units, {} instructions", self.worst, self.instructions / self.calls)
    }
}

fn parts(argument: Argument, precision: Precision) -> Vec<BigInt> {
    match argument {
        Integer(n) => vec![n.into()],
        Real(x) => vec![value(precision.cut(x))],
        Complex(a, b) => vec![value(precision.cut(a)), value(precision.cut(b))],
    }
}

fn product(x: &[BigInt], y: &[BigInt]) -> Vec<BigInt> {
    vec![times(&x[0], &y[0]) - times(&x[1], &y[1]), times(&x[0], &y[1]) + times(&x[1], &y[0])]
}

fn reciprocal(z: &[BigInt]) -> Vec<BigInt> {
    let square = times(&z[0], &z[0]) + times(&z[1], &z[1]);
    vec![divide(&z[0], &square), -divide(&z[1], &square)]
}

fn complex_power(a: &BigInt, b: &BigInt, exponent: &BigInt) -> Vec<BigInt> {
    let (base, exponent) = ([a.clone(), b.clone()], i32::try_from(exponent).unwrap());
    let one = vec![ONE.clone(), BigInt::ZERO];
    let power = (0..exponent.abs()).fold(one, |power, _| product(&power, &base));
    if exponent < 0 { reciprocal(&power) } else { power }
}

fn complex_sin(z: &[BigInt]) -> Vec<BigInt> {
    vec![times(&sin(&z[0]), &cosh(&z[1])), times(&cos(&z[0]), &sinh(&z[1]))]
}

fn signed(ranges: &[RangeInclusive<i64>], limit: f64) -> Vec<Long> {
    with_negatives(spread(ranges).into_iter().filter(|x| x.to_f64() < limit).collect())
}

fn angles() -> Vec<Long> {
    signed(&[-62..=-1, 0..=0, 1..=2], f64::MAX)
}

/// Numbers on both sides of a whole one, that differ from it in short precision too.
fn near(whole: i32) -> Vec<Long> {
    let distances = signed(&[-3..=-1], 1.0).into_iter();
    distances.map(|distance| truncated(&(whole * &*ONE + value(distance)))).collect()
}

fn exponents(limit: u64) -> impl Iterator<Item = i32> {
    let mut random = Random(8);
    (0..samples()).map(move |_| random.below(2 * limit + 1) as i32 - limit as i32)
}

/// Two numbers from one range, with any signs.
fn pairs(ranges: &[RangeInclusive<i64>], list: impl Fn(Long, Long) -> Vec<Argument>) -> Lists {
    let mut random = Random(7);
    let numbers = spread(ranges).into_iter().map(|x| Long(x.0 | random.below(2) << 63));
    numbers.collect::<Vec<_>>().windows(2).map(|pair| list(pair[0], pair[1])).collect()
}

fn complexes(ranges: &[RangeInclusive<i64>]) -> Lists {
    pairs(ranges, |a, b| vec![Complex(a, b)])
}
