//! The matrices that a line with 3000 punctures gives.

use zmod::{ChainMap, Complex, Hom, Module, Modulus};

#[test]
fn a_long_cycle_acts_on_the_quotient_by_the_diagonal() {
    let (n, size) = (Modulus::new(12).unwrap(), 3000);
    let (line, m) = (Module::free(n, 1), Module::free(n, size));
    let cycle = Hom::from_entries(&m, &m, (0..size).map(|j| ((j + 7) % size, j, 1))).unwrap();
    let diagonal = Hom::from_columns(&line, &m, [vec![1; size]]).unwrap();
    let complex = Complex::new(n, 0, vec![line.clone(), m], vec![diagonal]).unwrap();
    let map =
        ChainMap::new(&complex, &complex, |i| if i == 0 { Hom::identity(&line) } else { cycle.clone() });
    let f = map.unwrap().on_cohomology(1);
    assert_eq!(f.charpoly().unwrap(), vec![1; size]);
    assert!(f.inverse().unwrap().compose(&f).is_identity());
    assert_eq!(f.sub(&Hom::identity(f.source())).kernel().source().orders(), [12]);
    assert!(f.pow(size as u64).is_identity());
}
