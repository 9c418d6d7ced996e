//! Tensor products, modules of homomorphisms and symmetric powers, on modules and on maps.

use num_integer::gcd;

use crate::{
    Hom, Module,
    matrix::{Accumulator, Matrix, Vector},
};

/// The pairs `(i, j)` of generators whose orders are not coprime, in lexicographic order.
struct Pairs {
    module: Module,
    list: Vec<(usize, usize)>,
}

impl Pairs {
    fn new(a: &Module, b: &Module) -> Self {
        assert_eq!(a.modulus(), b.modulus(), "mixed moduli");
        let all = (0..a.generators()).flat_map(|i| (0..b.generators()).map(move |j| (i, j)));
        let all = all.map(|(i, j)| ((i, j), gcd(a.orders()[i], b.orders()[j])));
        let (list, orders) = all.filter(|&(_, d)| d > 1).unzip();
        Self { module: Module::from_orders(a.modulus(), orders), list }
    }

    /// The Kronecker product, from `self` to `target`, after `adjust(row, column, entry)`.
    fn kronecker(
        &self,
        target: &Self,
        (left, right): (&Matrix, &Matrix),
        adjust: impl Fn(usize, usize, u64) -> u64,
    ) -> Hom {
        let modulus = self.module.modulus();
        let row = |(r, &(i, j)): (usize, &(usize, usize))| {
            let products = left.rows[i]
                .iter()
                .flat_map(|(k, x)| right.rows[j].iter().map(move |(l, y)| ((k, l), modulus.mul(x, y))));
            let placed = products.filter_map(|(pair, x)| Some((self.position(pair, right)?, x)));
            placed.map(|(c, x)| (c, adjust(r, c, x))).collect()
        };
        let matrix = Matrix::new(self.list.len(), target.list.iter().enumerate().map(row));
        Hom::from_matrix(&self.module, &target.module, matrix)
    }

    fn position(&self, pair: (usize, usize), right: &Matrix) -> Option<usize> {
        let guess = pair.0 * right.columns + pair.1;
        if self.list.get(guess) == Some(&pair) {
            return Some(guess);
        }
        self.list.binary_search(&pair).ok()
    }

    /// For `Hom(a, b)`, the multiple of a generator of `b` that generator `k` takes as its value.
    fn step(&self, k: usize, b: &Module) -> u64 {
        b.orders()[self.list[k].1] / self.module.orders()[k]
    }
}

/// The non-zero monomials of one degree, as sorted lists of generators, in lexicographic order.
struct Monomials {
    list: Vec<Vec<usize>>,
    orders: Vec<u64>,
}

impl Monomials {
    fn one(module: &Module) -> Self {
        Self { list: vec![Vec::new()], orders: vec![module.modulus().get()] }
    }

    fn next_degree(&self, module: &Module) -> Self {
        let (mut list, mut orders) = (Vec::new(), Vec::new());
        for (monomial, &order) in self.list.iter().zip(&self.orders) {
            for i in monomial.last().copied().unwrap_or(0)..module.generators() {
                let order = gcd(order, module.orders()[i]);
                if order > 1 {
                    list.push([monomial, &[i][..]].concat());
                    orders.push(order);
                }
            }
        }
        Self { list, orders }
    }

    fn position(&self, monomial: &[usize]) -> Option<usize> {
        self.list.binary_search_by(|m| m[..].cmp(monomial)).ok()
    }
}

impl Module {
    /// The tensor product. Its generators are the non-zero `e_i ⊗ f_j`, in lexicographic order.
    pub fn tensor(&self, other: &Module) -> Self {
        Pairs::new(self, other).module
    }

    /// The module `Hom(self, other)`.
    ///
    /// Generator `(i, j)` sends `e_i` to the least multiple of `f_j` that it can, and kills the
    /// other `e`. The non-zero ones are kept, in lexicographic order. [`Hom::to_element`] and
    /// [`Hom::from_element`] pass between maps and coordinates.
    pub fn hom(&self, other: &Module) -> Self {
        Pairs::new(self, other).module
    }

    /// The module `Hom(self, Z/n)`. Generator `i` takes the value `n / d_i` on `e_i`.
    pub fn dual(&self) -> Self {
        self.clone()
    }

    /// The `k`-th symmetric power, a quotient of the tensor power. Its generators are the non-zero
    /// monomials, in lexicographic order: `e_0^k`, `e_0^(k-1) e_1` and so on.
    pub fn symmetric_power(&self, k: usize) -> Self {
        let monomials = (0..k).fold(Monomials::one(self), |m, _| m.next_degree(self));
        Self::from_orders(self.modulus(), monomials.orders)
    }
}

impl Hom {
    /// The map `self ⊗ other`.
    pub fn tensor(&self, other: &Hom) -> Self {
        let target = Pairs::new(&self.target, &other.target);
        let factors = (self.matrix(), other.matrix());
        Pairs::new(&self.source, &other.source).kronecker(&target, factors, |_, _, x| x)
    }

    /// The map `φ ↦ other ∘ φ ∘ self`, from `Hom(self.target, other.source)` to
    /// `Hom(self.source, other.target)`.
    pub fn hom(&self, other: &Hom) -> Self {
        let source = Pairs::new(&self.target, &other.source);
        let target = Pairs::new(&self.source, &other.target);
        let modulus = self.source.modulus();
        source.kronecker(&target, (&self.matrix.transpose(), other.matrix()), |r, c, x| {
            modulus.mul(x, source.step(c, &other.source)) / target.step(r, &other.target)
        })
    }

    /// The coordinates of this map in [`source.hom(target)`](Module::hom).
    pub fn to_element(&self) -> Vec<u64> {
        let pairs = Pairs::new(&self.source, &self.target);
        let coordinate = |(k, &(i, j))| self.entry(j, i) / pairs.step(k, &self.target);
        pairs.list.iter().enumerate().map(coordinate).collect()
    }

    /// The map with the given coordinates in [`source.hom(target)`](Module::hom).
    pub fn from_element(source: &Module, target: &Module, v: &[u64]) -> Self {
        let pairs = Pairs::new(source, target);
        assert_eq!(v.len(), pairs.list.len(), "wrong number of coordinates");
        let entry = |(k, &(i, j))| (j, i, source.modulus().mul(v[k], pairs.step(k, target)));
        Self::from_entries(source, target, pairs.list.iter().enumerate().map(entry))
            .expect("the generators of Hom are well defined")
    }

    /// The map between the `k`-th [symmetric powers](Module::symmetric_power).
    pub fn symmetric_power(&self, k: usize) -> Self {
        let modulus = self.source.modulus();
        let linear = self.matrix.transpose();
        let (mut from, mut to) = (Monomials::one(&self.source), Monomials::one(&self.target));
        let mut images = vec![Vector::single(0, 1)];
        for degree in 0..k {
            let (next_from, next_to) = (from.next_degree(&self.source), to.next_degree(&self.target));
            let times = |monomial: &Vec<usize>, i: usize| {
                let mut product = monomial.clone();
                product.insert(monomial.partition_point(|&j| j < i), i);
                next_to.position(&product)
            };
            let table: Vec<Vec<_>> = (0..self.target.generators())
                .map(|i| to.list.iter().map(|monomial| times(monomial, i)).collect())
                .collect();
            let mut sum = Accumulator::new(modulus, next_to.list.len());
            let image = |monomial: &Vec<usize>| {
                let head = from.position(&monomial[..degree]).expect("a factor is not zero");
                for (i, c) in linear.rows[monomial[degree]].iter() {
                    // Multiplying by a generator keeps the monomials in order.
                    let terms = images[head].iter().filter_map(|(m, x)| Some((table[i][m]?, x)));
                    sum.add(c, &terms.collect());
                }
                sum.take()
            };
            images = next_from.list.iter().map(image).collect();
            (from, to) = (next_from, next_to);
        }
        let matrix = Matrix::new(to.list.len(), images).transpose();
        let module = |monomials: Monomials| Module::from_orders(modulus, monomials.orders);
        Self::from_matrix(&module(from), &module(to), matrix)
    }
}
