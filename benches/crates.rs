//! A crate's time over ours, where we do not use its code: `cargo bench --bench crates`.

use std::hint::black_box;
use std::time::{Duration, Instant};

use resrepl::number::{BigInt, BigRational, Complex, Float, Rational};

/// The best of some rounds, in seconds for each call.
fn seconds<T>(job: impl Fn() -> T) -> f64 {
    let round = |_| {
        let (start, mut calls) = (Instant::now(), 0);
        while start.elapsed() < Duration::from_millis(20) {
            (0..100).for_each(|_| drop(black_box(job())));
            calls += 100;
        }
        start.elapsed().as_secs_f64() / f64::from(calls)
    };
    (0..10).map(round).fold(f64::INFINITY, f64::min)
}

fn main() {
    for power in [3u32, 400] {
        let [a, b] =
            [(5, 7), (3, 11)].map(|(p, q)| BigRational::new(BigInt::from(p).pow(power), BigInt::from(q).pow(power)));
        let (x, y) = (Rational::from(a.clone()), Rational::from(b.clone()));
        assert_eq!(BigRational::from(&x * &y + &x), &a * &b + &a);
        let ratio = seconds(|| black_box(&a) * &b + &a) / seconds(|| black_box(&x) * &y + &x);
        println!("num-rational, a·b + a at {} bits: {ratio:.1}", a.denom().bits());
    }
    let part = |n: i64| Float::from_rational(&(Rational::from(n) / 7), 128);
    let (z, w) = (Complex::new(part(1), part(2)), Complex::new(part(3), part(4)));
    let by_reference = || Complex::new(&z.re * &w.re - &z.im * &w.im, &z.re * &w.im + &z.im * &w.re);
    assert_eq!(&z * &w, by_reference());
    println!("num-complex, a product at 128 bits: {:.2}", seconds(|| &z * &w) / seconds(by_reference));
    let large = black_box(Complex::new(1e200, 1e200));
    println!("num-complex, z/z for z = {large:e}: {}", large / black_box(large));
}
