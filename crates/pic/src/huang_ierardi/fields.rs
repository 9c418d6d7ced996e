//! Fields that are built around a root, which is far cheaper than finding the root in a given field.

use ff::{Element, Embedding, Field, Poly};
use rand::Rng;

use crate::{Error, Result};

/// An extension with a root of a monic irreducible polynomial, and that root.
pub(super) fn adjoin(field: &Field, polynomial: &Poly) -> Result<(Embedding, Element)> {
    if let [constant, _] = polynomial.coefficients() {
        return Ok((Embedding::identity(field), field.neg(constant)));
    }
    if field.degree() == 1 {
        let larger = with_modulus(field, polynomial)?;
        return Ok((Embedding::new(field, &larger)?, larger.generator()));
    }
    // Some translate of the root generates the extension over the prime field.
    let mut shifts = [field.zero(), field.generator()].into_iter().chain(field.elements());
    let found = shifts.find_map(|shift| Some((flatten(field, polynomial, &shift)?, shift)));
    let ((modulus, [above, below]), shift) = found.ok_or(Error::SelfCheck("no generator of a field"))?;
    let larger = with_modulus(field, &modulus)?;
    let image = larger.div(&larger.element(&words(field, &above)), &larger.element(&words(field, &below)));
    let image = image.ok_or(Error::SelfCheck("a linear form on a field is zero"))?;
    let embedding = Embedding::from_image(field, &larger, image)?;
    let root = larger.sub(&larger.generator(), &embedding.map(&shift));
    Ok((embedding, root))
}

/// Some extension of the given degree.
pub(super) fn enlarge(field: &Field, degree: usize, rng: &mut impl Rng) -> Result<Embedding> {
    let ring = field.polys();
    loop {
        let candidate = ring.add(&ring.monomial(field.one(), degree), &ring.random(degree - 1, rng));
        if ring.is_irreducible(&candidate) {
            return Ok(adjoin(field, &candidate)?.0);
        }
    }
}

/// Whether an element of a field of odd characteristic is a square.
pub(super) fn is_square(field: &Field, a: &Element) -> bool {
    let prime = field.prime_field();
    prime.pow(&prime.from_u64(field.norm(a)), field.characteristic() / 2) != prime.integer(-1)
}

fn with_modulus(field: &Field, modulus: &Poly) -> Result<Field> {
    Ok(Field::with_modulus(field.characteristic(), &words(field, modulus))?)
}

/// The coefficients of a polynomial over the prime field.
fn words(field: &Field, f: &Poly) -> Vec<u64> {
    f.coefficients().iter().filter_map(|c| field.to_u64(c)).collect()
}

/// The minimal polynomial over the prime field of z = root + shift, if it has full degree, and the generator t of
/// `field` as a fraction in z. They come from the series Σ ℓ(z^i)/T^(i + 1) and Σ ℓ(t z^i)/T^(i + 1) (Shoup).
fn flatten(field: &Field, polynomial: &Poly, shift: &Element) -> Option<(Poly, [Poly; 2])> {
    let (ring, prime) = (field.polys(), field.prime_field());
    let degree = field.degree() * polynomial.degree()?;
    let z = Poly::new(vec![shift.clone(), field.one()]);
    let powers = std::iter::successors(Some(ring.one()), |power| Some(ring.mul_mod(power, &z, polynomial)));
    let constants: Vec<_> = powers.take(2 * degree).map(|power| ring.coefficient(&power, 0)).collect();
    let form = |a: &Element| prime.from_u64(field.coefficients(a)[0]);
    let plain: Vec<_> = constants.iter().map(form).collect();
    let modulus = prime.polys().berlekamp_massey(&plain);
    if modulus.degree() != Some(degree) {
        return None;
    }
    let twisted: Vec<_> =
        constants[..degree].iter().map(|a| form(&field.mul(a, &field.generator()))).collect();
    let numerator = |series: &[Element]| {
        let product = prime.polys().mul(&modulus, &Poly::new(series.iter().rev().cloned().collect()));
        Poly::new(product.coefficients().iter().skip(degree).cloned().collect())
    };
    let fraction = [numerator(&twisted), numerator(&plain[..degree])];
    Some((modulus, fraction))
}
