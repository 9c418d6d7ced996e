//! Invalid data is refused with its cause.

use zmod::{ChainMap, Complex, Error, Hom, LongExactSequence, Module, Modulus, Subquotient};

#[test]
fn bad_modules_and_matrices() {
    assert_eq!(Modulus::new(1), Err(Error::Modulus(1)));
    assert_eq!(Modulus::new(1 << 63), Err(Error::Modulus(1 << 63)));
    let n = Modulus::new(4).unwrap();
    for order in [0, 1, 3] {
        assert_eq!(Module::new(n, vec![order]), Err(Error::Order { order, modulus: 4 }));
    }
    let m = Module::new(n, vec![2, 4]).unwrap();
    assert_eq!(Hom::new(&m, &m, &[vec![1, 0]]), Err(Error::Shape { rows: 2, columns: 2 }));
    assert_eq!(Hom::from_columns(&m, &m, [vec![1], vec![1]]), Err(Error::Shape { rows: 2, columns: 2 }));
    assert_eq!(Hom::new(&m, &m, &[vec![1, 1], vec![1, 1]]), Err(Error::NotWellDefined { row: 1, column: 0 }));
    let other = Module::zero(Modulus::new(5).unwrap());
    assert_eq!(Hom::new(&m, &other, &[]), Err(Error::MixedModuli(4, 5)));
}

#[test]
fn bad_complexes_and_chain_maps() {
    let n = Modulus::new(4).unwrap();
    let m = Module::free(n, 1);
    let complex = |scalars: &[u64]| {
        Complex::new(n, 5, vec![m.clone(); 3], scalars.iter().map(|&c| Hom::scalar(&m, c)).collect())
    };
    assert_eq!(complex(&[2]), Err(Error::Length { terms: 3, maps: 1 }));
    assert_eq!(complex(&[2, 1]), Err(Error::NotAComplex(5)));
    let (x, y) = (complex(&[2, 2]).unwrap(), complex(&[2, 0]).unwrap());
    assert_eq!(ChainMap::new(&x, &y, |_| Hom::identity(&m)), Err(Error::NotAChainMap(6)));
    assert_eq!(ChainMap::new(&x, &y, |_| Hom::zero(&m, &Module::zero(n))), Err(Error::Terms(5)));
    let double = ChainMap::new(&x, &x, |_| Hom::scalar(&m, 2)).unwrap();
    assert_eq!(LongExactSequence::new(&double, &double).unwrap_err(), Error::NotExact(5));

    let one = Hom::identity(&m);
    assert!(Subquotient::new(&one, &one).is_none());
    assert_eq!(x.cohomology(7).induced(&one, &x.cohomology(5)), None);
    assert_eq!(x.cohomology(6).induced(&one, &x.cohomology(5)), None);
}
