//! Every kernel, on every instruction set of this machine, against the definition.

use rand::Rng;

use super::*;
use crate::Poly;

const LARGEST: u64 = (1 << 63) - 25;

fn schoolbook(p: Prime, f: &[u64], g: &[u64]) -> Vec<u64> {
    let n = u128::from(p.get());
    let mut product = vec![0; f.len() + g.len() - 1];
    for (i, &a) in f.iter().enumerate().filter(|(_, a)| **a != 0) {
        for (c, &b) in product[i..].iter_mut().zip(g) {
            *c = ((u128::from(*c) + u128::from(a) * u128::from(b)) % n) as u64;
        }
    }
    product
}

fn remainder(p: Prime, mut f: Vec<u64>, modulus: &[u64]) -> Vec<u64> {
    let k = modulus.len() - 1;
    for i in (k..f.len()).rev() {
        let multiple = schoolbook(p, &[f[i]], modulus);
        f[i - k..].iter_mut().zip(multiple).for_each(|(c, m)| *c = p.sub(*c, m));
    }
    f.truncate(k);
    f
}

fn random(p: u64, len: usize, rng: &mut impl Rng) -> Vec<u64> {
    (0..len).map(|_| rng.random_range(0..p)).collect()
}

/// Compares the kernels for a modulus whose tail has `tail` coefficients, irreducible or not.
fn check_ring(p: u64, k: usize, (tail, is_even): (usize, bool), rng: &mut impl Rng) {
    let base = Field::prime(p).unwrap();
    let prime = base.p();
    let mut modulus = vec![0; k + 1];
    for i in (0..tail).filter(|i| tail == k || *i < 3 || i + 3 > tail) {
        modulus[i] = rng.random_range(0..p);
    }
    (modulus[tail - 1], modulus[k]) = (p - 1, 1);
    if is_even {
        modulus.iter_mut().skip(1).step_by(2).for_each(|c| *c = 0);
    }
    let mut short = random(p, k, rng);
    short[k / 3 + 1..].fill(0);
    let inputs = [random(p, k, rng), random(p, k, rng), vec![p - 1; k], short];
    let products = [(0, 1), (2, 2), (3, 0)]
        .map(|(i, j)| (i, j, remainder(prime, schoolbook(prime, &inputs[i], &inputs[j]), &modulus)));
    for level in Level::available() {
        let context = format!("p = {p}, k = {k}, tail {tail}, {level:?}");
        let kernel = select(&base, &modulus, level);
        let elements = inputs.each_ref().map(|input| kernel.pack(input));
        let prepare = |a: &Element| Prepared { element: a.clone(), spectrum: kernel.spectrum(a) };
        let (prepared, minus_one) = (elements.each_ref().map(prepare), prepare(&kernel.pack(&[p - 1])));
        for (i, j, product) in &products {
            let (a, b) = (&elements[*i], &elements[*j]);
            let mut unpacked = vec![0; k];
            kernel.unpack(&kernel.mul(a, b), &mut unpacked);
            assert_eq!(&unpacked, product, "{context}");
            let sum: Vec<_> = inputs[*i].iter().zip(&inputs[*j]).map(|(&a, &b)| prime.add(a, b)).collect();
            assert_eq!(kernel.add(a, b), kernel.pack(&sum), "{context}");
            assert_eq!(&kernel.sub(&kernel.pack(&sum), b), a, "{context}");
            let mut terms = vec![(&prepared[*i], &prepared[*j]); 211];
            terms.push((&minus_one, &prepared[*i]));
            let expected = kernel.sub(&kernel.pack(&schoolbook(prime, &[211 % p], product)), a);
            assert_eq!(kernel.dot(&terms), expected, "{context}");
            let multiple = schoolbook(prime, &[prime.neg(71 % p)], &inputs[*i]);
            assert_eq!(kernel.combine(&[(p - 1, a); 71]), kernel.pack(&multiple), "{context}");
        }
        for (a, input) in elements.iter().zip(&inputs).filter(|(_, input)| input[1..].iter().any(|&c| c != 0))
        {
            let polys = base.polys();
            let [f, m] = [input, &modulus].map(|words| Poly::from_words(words));
            let is_unit = !polys.resultant(&f, &m).is_zero();
            assert_eq!(
                kernel.inv(a).map(|b| kernel.mul(a, &b)),
                is_unit.then_some(Element::ONE),
                "{context}"
            );
        }
    }
}

#[test]
fn kernels_agree_with_the_definition() {
    let mut rng = crate::fixed_rng();
    let sizes: [(u64, &[usize]); 10] = [
        (2, &[2, 3, 31, 63, 64, 65, 127, 128, 129, 200, 512, 513, 1100]),
        (3, &[2, 3, 4, 5, 6, 7, 8, 9, 11, 12, 13, 16, 17, 32, 33, 64, 65, 190, 202, 600]),
        (139, &[7, 8, 16, 17, 130, 300]),
        (149, &[40]),
        (10909, &[4, 5, 100]),
        (32749, &[4, 5, 31, 129, 400]),
        (2_097_143, &[2, 3, 12, 40, 64]),
        ((1 << 32) - 5, &[2, 13, 70]),
        ((1 << 47) - 115, &[33]),
        (LARGEST, &[2, 3, 4, 11, 17, 18, 48, 64, 90, 200]),
    ];
    for (p, degrees) in sizes {
        for &k in degrees {
            for tail in [(1, false), (2, false), (k / 2 + 1, false), (k, false), (k, k % 2 == 0)] {
                check_ring(p, k, tail, &mut rng);
            }
        }
    }
}

#[test]
fn long_carryless_products_agree_with_fourier_products() {
    let (mut rng, base) = (crate::fixed_rng(), Field::prime(2).unwrap());
    for k in [6200, 13000] {
        let mut modulus = vec![0; k + 1];
        modulus[k] = 1;
        let (f, g) = (random(2, k, &mut rng), random(2, k, &mut rng));
        for level in Level::available() {
            let kernel = select(&base, &modulus, level);
            assert_eq!(
                kernel.mul(&kernel.pack(&f), &kernel.pack(&g)),
                kernel.pack(&multiply(base.p(), &f, &g)[..k])
            );
        }
    }
}

/// Constant vectors of the largest limbs make the rounding error about as large as it gets.
#[test]
fn fourier_products_are_exact_at_every_length() {
    for p in [2, 1009, 32749, 65537, (1 << 31) - 1, LARGEST] {
        let prime = Prime::new(p).unwrap();
        let lengths = std::iter::successors(Some(1), |n| Some(n + n / 9 + 1)).take_while(|&n| n < 9000);
        for (n, c) in lengths.zip([p - 1, p / 2, 0x3fff_7fff_7fff_7fff % p].into_iter().cycle()) {
            let square = prime.mul(c, c);
            let expected: Vec<_> =
                (1..2 * n).map(|i| prime.mul(square, i.min(2 * n - i) as u64 % p)).collect();
            for level in Level::available() {
                let product = convolution::multiply_at(level, prime, &vec![c; n], &vec![c; n]);
                assert!(product == expected, "p = {p}, n = {n}, {level:?}");
            }
        }
    }
}

#[test]
fn tables_agree_with_the_kernel_they_replace() {
    for (p, k) in [(2, 2), (2, 7), (3, 4), (13, 2)] {
        let field = Field::with_degree(p, k).unwrap();
        let (table, plain) =
            (field.table().unwrap(), select(field.prime_field(), field.modulus(), Level::Portable));
        for a in field.elements() {
            assert!(field.elements().all(|b| table.mul(&a, &b) == plain.mul(&a, &b)));
            assert!(field.to_u64(&a).is_some() || table.inv(&a) == plain.inv(&a));
        }
    }
}
