//! Crossed homomorphisms of an extension, without listing it.
//!
//! The kernel `A` acts trivially on `M`, so a crossed homomorphism `c` restricts to an equivariant
//! map `φ: A → M`, and `c(a lift(g)) = φ(a) + c(lift(g))`. The unknowns are `φ` and the values
//! `x_i = c(lift(s_i))`. Fox calculus writes `c(lift(g))` in the `x_i`, and each defining relation
//! `(g, i)` of `G` gives the equation `c(lift(g)) + g x_i = φ(d(g, i)) + c(lift(g s_i))`.

use std::{fmt, sync::OnceLock};

use zmod::{Complex, Hom, Module, Subquotient};

use crate::{
    Edge, Error, Extension, ExtensionElement, Representation, Result,
    equivariant::{EquivariantMaps, power, precompose},
};

/// The module `Z¹(Γ, M)` of maps with `c(x y) = c(x) + x c(y)`, where the [`Extension`] `Γ` acts on
/// `M` through its quotient. The [crate's front page](crate) has an example.
#[derive(Clone)]
pub struct CrossedHomomorphisms {
    coefficients: Representation,
    kernel: Module,
    seeds: Vec<usize>,
    /// `Z¹`, inside the values on the seeds and on the lifted generators.
    solutions: Subquotient,
    /// From `Z¹` to the values on the generators of the kernel.
    on_kernel: Hom,
    /// From `Z¹` to the values on the lifted generators.
    on_generators: Hom,
    /// From `Z¹` to the value on each `lift(g)`.
    on_lifts: Vec<OnceLock<Hom>>,
}

impl CrossedHomomorphisms {
    /// Solves for all crossed homomorphisms.
    ///
    /// # Panics
    /// If `coefficients` is not a representation of the quotient, over the modulus of the kernel.
    pub fn new(extension: &Extension, coefficients: &Representation) -> Self {
        let (group, m) = (extension.quotient(), coefficients.module());
        assert_eq!(group, coefficients.group(), "different groups");
        let EquivariantMaps { seeds, values, equations } =
            EquivariantMaps::new(extension.kernel(), coefficients);
        let parts = [power(m, seeds.len()), power(m, group.generators().len())];

        let relations = group.relations().iter().map(|&edge| {
            let left = fox_derivative(coefficients, group.ancestry(edge.from).chain([edge]));
            let right = fox_derivative(coefficients, group.ancestry(edge.to));
            let defect =
                extension.defect(edge).map(|d| (0, 0, combination(d, values.target(), m).compose(&values)));
            Hom::from_blocks(
                &parts,
                std::slice::from_ref(m),
                defect.into_iter().chain([(0, 1, right.sub(&left))]),
            )
        });
        let equivariance = Hom::from_blocks(&parts, &[equations.target().clone()], [(0, 0, equations)]);
        let unknowns = equivariance.source().clone();
        let system = Hom::stack(&unknowns, relations.chain([equivariance]));

        let nothing = Hom::zero(&Module::zero(m.modulus()), &unknowns);
        let solutions = Subquotient::new(&nothing, &system).expect("zero is a solution");
        let z1 = std::slice::from_ref(solutions.module());
        let inclusion = solutions.section().with_modules(&z1[0], &unknowns).expect("nothing was divided out");
        Self {
            coefficients: coefficients.clone(),
            kernel: extension.kernel().module().clone(),
            seeds,
            on_kernel: values.compose(&inclusion.block(z1, &parts, 0, 0)),
            on_generators: inclusion.block(z1, &parts, 1, 0),
            on_lifts: vec![OnceLock::new(); group.order()],
            solutions,
        }
    }

    /// The module `Z¹`, in invariant-factor form.
    pub fn module(&self) -> &Module {
        self.solutions.module()
    }

    /// The representation `M`.
    pub fn coefficients(&self) -> &Representation {
        &self.coefficients
    }

    /// The map `M → Z¹` that sends `m` to `x ↦ x m - m`.
    pub fn coboundary(&self) -> Hom {
        let (m, action) = (self.coefficients.module(), |g| self.coefficients.action(g));
        let on_generators = self.coefficients.group().generators().iter().map(|&s| action(s).sub(action(0)));
        let on_kernel = Hom::zero(m, self.on_kernel.target());
        self.coordinates(&on_kernel, Hom::stack(m, on_generators)).expect("a coboundary is a cocycle")
    }

    /// The complex `M → Z¹` in degrees 0 and 1, whose cohomology is `H⁰(Γ, M)` and `H¹(Γ, M)`.
    pub fn complex(&self) -> Complex {
        let terms = vec![self.coefficients.module().clone(), self.module().clone()];
        Complex::new(self.module().modulus(), 0, terms, vec![self.coboundary()])
            .expect("any map is a complex")
    }

    /// The map `Z¹ → M` that sends `c` to `c(x)`.
    ///
    /// # Panics
    /// If `x` is not an element of the extension.
    pub fn evaluation(&self, x: &ExtensionElement) -> Hom {
        assert_eq!(x.kernel.len(), self.kernel.generators(), "wrong number of coordinates");
        let inner = combination(&x.kernel, self.on_kernel.target(), self.coefficients.module())
            .compose(&self.on_kernel);
        inner.add(self.on_lifts[x.quotient].get_or_init(|| {
            let path = self.coefficients.group().ancestry(x.quotient);
            fox_derivative(&self.coefficients, path).compose(&self.on_generators)
        }))
    }

    /// The map `Z¹(Γ, M) → Z¹(Γ', M')` that sends `c` to `coefficients ∘ c ∘ u`. Restriction,
    /// inflation, change of coefficients and the action of an automorphism are all of this form.
    ///
    /// The homomorphism `u: Γ' → Γ` is given by its restriction `on_kernel: A' → A` and by the
    /// images `on_generators` of the lifted generators of `Γ'`. Fails unless `coefficients: M → M'`
    /// is equivariant along `u`, and every composite is a crossed homomorphism.
    ///
    /// # Panics
    /// If a map has the wrong source or target, or the number of images is wrong.
    pub fn induced(
        &self,
        target: &CrossedHomomorphisms,
        on_kernel: &Hom,
        on_generators: &[ExtensionElement],
        coefficients: &Hom,
    ) -> Result<Hom> {
        let generators = target.coefficients.group().generators();
        assert_eq!(on_generators.len(), generators.len(), "each generator needs one image");
        assert!(*on_kernel.source() == target.kernel && *on_kernel.target() == self.kernel, "wrong kernels");
        for (&s, image) in generators.iter().zip(on_generators) {
            let before = coefficients.compose(self.coefficients.action(image.quotient));
            if before != target.coefficients.action(s).compose(coefficients) {
                return Err(Error::NotEquivariant);
            }
        }
        let free = Module::free(self.kernel.modulus(), target.kernel.generators());
        let inner = precompose(on_kernel, self.coefficients.module()).compose(&self.on_kernel);
        let inner = Hom::identity(&free).tensor(coefficients).compose(&inner);
        let outer = on_generators.iter().map(|x| coefficients.compose(&self.evaluation(x)));
        target
            .coordinates(&inner, Hom::stack(self.module(), outer))
            .ok_or(Error::BadGroupMap("a homomorphism"))
    }

    /// The family of crossed homomorphisms with the given values, if there is one.
    fn coordinates(&self, on_kernel: &Hom, on_generators: Hom) -> Option<Hom> {
        let (rank, source) = (self.coefficients.module().generators(), on_kernel.source());
        let on_seeds =
            self.seeds.iter().map(|j| on_kernel.submatrix(j * rank..(j + 1) * rank, 0..source.generators()));
        let family = self.solutions.classes_of(&Hom::stack(source, on_seeds.chain([on_generators])))?;
        (self.on_kernel.compose(&family) == *on_kernel).then_some(family)
    }
}

/// The map `(m_j) ↦ Σ a_j m_j`.
fn combination(a: &[u64], tuples: &Module, module: &Module) -> Hom {
    let rank = module.generators();
    let terms = a.iter().enumerate().filter(|&(_, &x)| x != 0);
    let entries = terms.flat_map(|(j, &x)| (0..rank).map(move |i| (i, j * rank + i, x)));
    Hom::from_entries(tuples, module, entries).expect("scalars are well defined")
}

/// The value of a crossed homomorphism on the word of a path from the identity, as a function of
/// its values on the generators.
fn fox_derivative(coefficients: &Representation, path: impl Iterator<Item = Edge>) -> Hom {
    let m = std::slice::from_ref(coefficients.module());
    let sources = vec![m[0].clone(); coefficients.group().generators().len()];
    Hom::from_blocks(
        &sources,
        m,
        path.map(|edge| (0, edge.generator, coefficients.action(edge.from).clone())),
    )
}

impl fmt::Debug for CrossedHomomorphisms {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, the crossed homomorphisms into {}", self.module(), self.coefficients.module())
    }
}
