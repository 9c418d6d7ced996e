//! A complex with its Frobenius and its cohomology.

use rayon::prelude::*;
use zmod::{ChainMap, Complex, Hom, Module};

use super::{Data, record, text};

/// A non-zero cohomology group.
pub(super) struct Group {
    pub(super) degree: i64,
    pub(super) module: Module,
    pub(super) frobenius: Option<Hom>,
    pub(super) charpoly: Option<Vec<u64>>,
    /// One row for each generator.
    cocycles: Hom,
}

pub(super) struct Groups {
    pub(super) complex: Complex,
    frobenius: Option<ChainMap>,
    pub(super) groups: Vec<Group>,
}

impl Groups {
    pub(super) fn new(complex: Complex, frobenius: Option<ChainMap>) -> Self {
        let group = |degree| {
            let quotient = complex.cohomology(degree);
            let module = Some(quotient.module().clone()).filter(|module| !module.is_zero())?;
            let frobenius = frobenius.as_ref().map(|frobenius| frobenius.on_cohomology(degree));
            let charpoly = frobenius.as_ref().and_then(Hom::charpoly);
            Some(Group { degree, module, frobenius, charpoly, cocycles: transposed(&quotient.section()) })
        };
        let groups = complex.degrees().into_par_iter().filter_map(group).collect();
        Self { complex, frobenius, groups }
    }

    /// The degrees from the first non-zero term to the last.
    pub(super) fn degrees(&self) -> std::ops::Range<i64> {
        let mut degrees = self.complex.degrees().filter(|&i| !self.complex.term(i).is_zero());
        degrees.next().map_or(0..0, |first| first..degrees.next_back().unwrap_or(first) + 1)
    }

    pub(super) fn module(&self, degree: i64) -> Module {
        let group = self.groups.iter().find(|group| group.degree == degree);
        group.map_or_else(|| Module::zero(self.complex.modulus()), |group| group.module.clone())
    }

    pub(super) fn data(&self) -> Data {
        let complex = &self.complex;
        let term = |degree: i64| {
            record! { "degree" => degree, "orders" => complex.term(degree).orders() }
                .with("frobenius", self.frobenius.as_ref().map(|frobenius| frobenius.component(degree)))
                .with("differential", Some(complex.differential(degree)))
        };
        let group = |group: &Group| {
            record! { "degree" => group.degree, "orders" => group.module.orders() }
                .with("frobenius", group.frobenius.clone())
                .with(
                    "charpoly",
                    group.charpoly.as_ref().map(|c| Data::polynomial(c, complex.modulus().get())),
                )
                .with("cocycles", Some(group.cocycles.clone()))
        };
        record! {
            "complex" => Data::list(self.degrees().filter(|&i| !complex.term(i).is_zero()).map(term)),
            "cohomology" => Data::list(self.groups.iter().map(group)),
        }
    }

    /// `(Z/2)^3 -> (Z/2)^9, in degrees 0 to 1`.
    pub(super) fn outline(&self) -> String {
        let terms: Vec<String> = self.degrees().map(|i| text::module(self.complex.term(i))).collect();
        match (self.degrees(), terms.len()) {
            (_, 0) => "0".to_owned(),
            (degrees, 1) => format!("{}, in degree {}", terms[0], degrees.start),
            (degrees, _) => {
                format!("{}, in degrees {} to {}", terms.join(" -> "), degrees.start, degrees.end - 1)
            }
        }
    }

    /// A paragraph for each degree; `name` is `H` or `H_c`.
    pub(super) fn text(&self, name: &str) -> String {
        let paragraph = |degree| {
            let mut details = String::new();
            if let Some(Group { frobenius: Some(frobenius), charpoly, .. }) =
                self.groups.iter().find(|group| group.degree == degree)
            {
                details += &text::matrix("Frob", frobenius);
                if let Some(charpoly) = charpoly {
                    details += &text::charpoly("det(T - Frob)", charpoly, self.complex.modulus());
                }
            }
            format!("{name}^{degree} = {}\n{}", text::module(&self.module(degree)), text::indented(&details))
        };
        if self.groups.is_empty() {
            format!("{name}^i = 0 for all i\n")
        } else {
            self.degrees().map(paragraph).collect()
        }
    }
}

/// The transposed matrix, between free modules.
fn transposed(map: &Hom) -> Hom {
    let free = |module: &Module| Module::free(module.modulus(), module.generators());
    let entries = map.entries().map(|(i, j, entry)| (j, i, entry));
    Hom::from_entries(&free(map.target()), &free(map.source()), entries)
        .expect("any matrix maps a free module")
}
