//! Our methods and backends beside each other. `benches/peers` has the other libraries.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use powmod::{BoxedUint, FixedBase, karatsuba, pow_batch};
use support::patterns::Patterns;
use support::{METHODS, backends, boxed, moduli};

#[path = "../tests/support/mod.rs"]
mod support;

fn powers(criterion: &mut Criterion) {
    for bits in [64, 256, 1024, 2048, 4096] {
        let mut patterns = Patterns::new(bits);
        let [m, ..] = patterns.odd_moduli(bits);
        let [base, exponent] = [(); 2].map(|()| boxed(&patterns.random(bits)));
        let mut group = criterion.benchmark_group(format!("pow {bits}"));
        for m in moduli(&m) {
            let id = |name| BenchmarkId::new(name, m.backend());
            group.throughput(Throughput::Elements(1));
            for (name, method) in METHODS {
                group.bench_function(id(name), |b| {
                    b.iter(|| method(&m, black_box(&base), &exponent))
                });
            }
            let fixed = FixedBase::new(&m, &base, bits as u32);
            group.bench_function(id("fixed base"), |b| b.iter(|| fixed.pow(black_box(&exponent))));
            group.throughput(Throughput::Elements(8));
            group.bench_function(id("batch"), |b| {
                b.iter(|| pow_batch(&[(&m, &base, &exponent); 8]))
            });
        }
    }
}

/// The lengths lie on each side of Karatsuba's thresholds. The rate is in schoolbook word products.
fn products(criterion: &mut Criterion) {
    for backend in backends() {
        backend.make_current().unwrap();
        let mut group = criterion.benchmark_group(format!("product on {backend}"));
        for words in [32, 48, 56, 88, 96, 256, 512] {
            let x = BoxedUint::max(64 * words);
            group.throughput(Throughput::Elements((words * words).into()));
            group.bench_function(BenchmarkId::new("mul", words), |b| {
                b.iter(|| karatsuba::mul(&x, &x))
            });
            group.bench_function(BenchmarkId::new("square", words), |b| {
                b.iter(|| karatsuba::square(&x))
            });
        }
    }
}

criterion_group!(benches, powers, products);
criterion_main!(benches);
