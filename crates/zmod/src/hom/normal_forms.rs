//! The Howell and Smith forms.

use num_integer::{Integer, gcd};

use crate::{
    Hom, Module,
    matrix::{Echelon, Matrix, Vector},
    modulus::LocalRing,
};

impl Hom {
    /// The Howell form of the image: a list of generators that depends on that submodule alone.
    ///
    /// Their first non-zero coordinates are in increasing places and divide the orders there, the
    /// other generators are reduced modulo these, and an element of the image that starts with
    /// `j` zeros is a combination of generators that do.
    ///
    /// ```
    /// use zmod::{Hom, Module, Modulus};
    ///
    /// let n = Modulus::new(4)?;
    /// let f = Hom::new(&Module::free(n, 1), &Module::free(n, 2), &[vec![2], vec![3]])?;
    /// assert_eq!(f.howell_form(), [[2, 1], [0, 2]]);
    /// # Ok::<(), zmod::Error>(())
    /// ```
    pub fn howell_form(&self) -> Vec<Vec<u64>> {
        let module = &self.target;
        let times = |v: &[u64], c: i64| module.scale(v, module.modulus().reduce(c));
        let mut pool: Vec<_> = (0..self.source.generators()).map(|j| self.column(j)).collect();
        let mut form: Vec<Vec<u64>> = Vec::new();
        for (j, &order) in module.orders().iter().enumerate() {
            // Start from the relation `order e_j`, which is zero in the module.
            let (mut pivot, mut lead) = (vec![0; module.generators()], order as i64);
            for v in pool.iter_mut().filter(|v| v[j] != 0) {
                let entry = v[j] as i64;
                let bezout = lead.extended_gcd(&entry);
                let cleared = module.sub(&times(v, lead / bezout.gcd), &times(&pivot, entry / bezout.gcd));
                (pivot, lead) = (module.add(&times(&pivot, bezout.x), &times(v, bezout.y)), bezout.gcd);
                *v = cleared;
            }
            if lead as u64 != order {
                for v in &mut form {
                    *v = module.sub(v, &module.scale(&pivot, v[j] / pivot[j]));
                }
                form.push(pivot);
            }
        }
        form
    }

    /// The Smith form of a map between free modules: `(p, diagonal, q)`, where `p` and `q` are
    /// invertible and `p ∘ self ∘ q` has the given diagonal and no other entry.
    ///
    /// Each diagonal entry divides the next and `n`; a zero is written as `n`.
    ///
    /// ```
    /// use zmod::{Hom, Module, Modulus};
    ///
    /// let m = Module::free(Modulus::new(12)?, 2);
    /// let f = Hom::new(&m, &m, &[vec![2, 0], vec![0, 9]])?;
    /// let (p, diagonal, q) = f.smith_form().unwrap();
    /// assert_eq!(diagonal, [1, 6]);
    /// assert_eq!(p.compose(&f).compose(&q).rows(), [[1, 0], [0, 6]]);
    /// # Ok::<(), zmod::Error>(())
    /// ```
    pub fn smith_form(&self) -> Option<(Hom, Vec<u64>, Hom)> {
        if !self.source.is_free() || !self.target.is_free() {
            return None;
        }
        let modulus = self.source.modulus();
        let parts: Vec<_> = modulus.local_factors().into_iter().map(|l| (l, local_smith(self, l))).collect();
        let length = self.source.generators().min(self.target.generators());
        let diagonal: Vec<u64> =
            (0..length).map(|i| parts.iter().map(|(_, part)| part.1[i]).product()).collect();
        let (mut p, mut basis) = (square(&self.target), square(&self.source));
        for (local, (left, _, right)) in &parts {
            let unit = |i: usize| diagonal.get(i).map_or(1, |d| d / gcd(*d, local.ring.get()));
            p = p.add_multiple(local.idempotent, &left.map(|i, _, x| modulus.mul(x, unit(i))), modulus);
            basis = basis.add_multiple(local.idempotent, right, modulus);
        }
        let q = Hom::from_matrix(&self.source, &self.source, basis).inverse()?;
        Some((Hom::from_matrix(&self.target, &self.target, p), diagonal, q))
    }
}

fn square(module: &Module) -> Matrix {
    Matrix::zero(module.generators(), module.generators())
}

/// Invertible `left` and `right` over a local ring, with `left f = diagonal right`.
fn local_smith(f: &Hom, local: LocalRing) -> (Matrix, Vec<u64>, Matrix) {
    let (height, width) = (f.target.generators(), f.source.generators());
    let tracked = f.matrix.rows.iter().enumerate().map(|(i, row)| {
        row.iter().map(|(j, x)| (j, local.ring.residue(x))).chain([(width + i, 1)]).collect()
    });
    let (echelon, null) = Echelon::new(local, width + height, width, tracked.collect());
    let history = |row: &Vector| row.iter().filter_map(|(j, x)| Some((j.checked_sub(width)?, x))).collect();
    let left = echelon.pivots.iter().map(|pivot| &pivot.row).chain(&null).map(history);
    let contents =
        echelon.pivots.iter().map(|pivot| pivot.content).chain(std::iter::repeat(local.ring.get()));
    let primitive =
        echelon.pivots.iter().map(|p| p.row.map(|j, x| if j < width { x / p.content } else { 0 }));
    let completion = (0..width).filter(|&j| echelon.position[j].is_none()).map(|j| Vector::single(j, 1));
    (
        Matrix::new(height, left),
        contents.take(height).collect(),
        Matrix::new(width, primitive.chain(completion)),
    )
}
