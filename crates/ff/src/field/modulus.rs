//! The choice of a sparse irreducible modulus.

use std::collections::BTreeMap;
use std::sync::Mutex;

use rand::Rng;

use crate::prime::Prime;
use crate::{Field, Poly};

pub(super) fn standard_field(p: Prime, k: usize) -> Field {
    static FIELDS: Mutex<BTreeMap<(u64, usize), Field>> = Mutex::new(BTreeMap::new());
    if let Some(field) = FIELDS.lock().unwrap().get(&(p.get(), k)) {
        return field.clone();
    }
    let field = if k == 1 { Field::build(p, vec![0, 1], None) } else { search(&standard_field(p, 1), k) };
    FIELDS.lock().unwrap().entry((p.get(), k)).or_insert(field).clone()
}

fn search(base: &Field, k: usize) -> Field {
    let mut rng = crate::fixed_rng();
    let mut attempt = 0;
    loop {
        attempt += 1;
        let mut modulus = vec![0; k + 1];
        modulus[k] = 1;
        for c in &mut modulus[..k.min(2 + attempt / 8)] {
            *c = rng.random_range(0..base.characteristic());
        }
        let ring = base.quotient(modulus);
        if is_field(&ring) {
            return ring;
        }
    }
}

/// Whether the modulus of `ring` is irreducible.
pub(super) fn is_field(ring: &Field) -> bool {
    ring.prime_field().polys().is_irreducible(&Poly::from_words(ring.modulus()))
}
