use ff::{Embedding, Error, Field};

use crate::{SMALL, on_fields, sample};

#[test]
fn embeddings_are_injective_homomorphisms() {
    on_fields(SMALL, |field, rng| {
        for m in 1..=3 {
            let embedding = field.extension(m).unwrap();
            let large = embedding.target();
            let (a, b, c) = (field.random(rng), sample(field, rng), large.random(rng));
            let image = embedding.map(&a);
            assert_eq!(embedding.map(&field.mul(&a, &b)), large.mul(&image, &embedding.map(&b)));
            assert_eq!(embedding.map(&field.add(&a, &b)), large.add(&image, &embedding.map(&b)));
            assert_eq!(embedding.twist(-1).map(&a), large.frobenius(&image, -1));
            assert_eq!(embedding.preimage(&image), Some(a));
            assert_eq!(embedding.preimage(&large.generator()).is_some(), m == 1);
            assert_eq!(field.norm(&embedding.norm(&c)), large.norm(&c));
            assert_eq!(field.trace(&embedding.trace(&c)), large.trace(&c));
        }
    });
}

#[test]
fn extensions_of_embeddings_commute() {
    on_fields(SMALL, |field, _| {
        let (middle, top) = (field.extension(2).unwrap(), field.extension(4).unwrap().twist(1));
        assert_eq!(middle.then(&middle.extend(&top).unwrap()), top);
        assert_eq!(middle.inverse(), None);
        let automorphism = Embedding::identity(field).twist(1);
        assert_eq!(automorphism.then(&automorphism.inverse().unwrap()), Embedding::identity(field));
    });
}

#[test]
fn impossible_embeddings_are_refused() {
    let [a, b, c] = [(5, 2), (5, 3), (7, 2)].map(|(p, k)| Field::with_degree(p, k).unwrap());
    assert_eq!(Embedding::new(&a, &b), Err(Error::NoEmbedding { from: (5, 2), to: (5, 3) }));
    assert_eq!(Embedding::new(&a, &c), Err(Error::NoEmbedding { from: (5, 2), to: (7, 2) }));
    assert_eq!(Embedding::from_image(&a, &a, a.one()), Err(Error::NotARoot));
    assert_eq!(Embedding::identity(&a).extend(&Embedding::identity(&b)), Err(Error::DifferentSources));
}
