//! The tables `[sheaf]` and `[sheaves.NAME]`.

use super::tree::{Item, Table, Value};
use super::{Matrix, ModuleSpec, Reader, StalkMapSpec, Weierstrass, points, sets};
use crate::Result;
use crate::expression::{Expression, Points, Vocabulary};
use crate::limits::{self, NESTING, START};
use crate::source::{Span, Text};

#[derive(Clone, Debug)]
pub(crate) struct SheafSpec {
    pub(crate) span: Span,
    pub(crate) curve: usize,
    pub(crate) name: &'static str,
    pub(crate) kind: Kind,
    pub(crate) stalks: Vec<StalkSpec>,
    pub(crate) zero_at: Vec<Points>,
    pub(crate) twist: i64,
}

/// Other sheaves, maps and morphisms are given by their index in the problem.
#[derive(Clone, Debug)]
pub(crate) enum Kind {
    Constant {
        module: ModuleSpec,
        frobenius: Option<Matrix>,
    },
    Galois {
        cover: Cover,
        generators: Vec<Generator>,
        module: ModuleSpec,
    },
    Kummer {
        function: Expression,
        order: u64,
        root: Option<Expression>,
        value: u64,
    },
    ArtinSchreier {
        function: Expression,
        value: u64,
    },
    Pushforward(Cover),
    Skyscraper {
        at: Vec<Points>,
        module: ModuleSpec,
        frobenius: Option<Matrix>,
    },
    Elliptic(Weierstrass),
    Sum(Vec<usize>),
    Tensor(Vec<usize>),
    Hom(usize, usize),
    Dual(usize),
    SymmetricPower(usize, u64),
    Complex {
        start: i64,
        terms: Vec<usize>,
        maps: Vec<Differential>,
    },
    OfMap(Part, usize),
    /// Without a morphism, along the inclusion of one curve in the other.
    Along(Functor, usize, Option<usize>),
    Restriction(usize, Vec<Points>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Part {
    Kernel,
    Image,
    Cokernel,
    Cone,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Functor {
    Pullback,
    DirectImage,
    ExtensionByZero,
}

/// A tower of equations; the variable of the i-th has index `Y + 1 + i`.
#[derive(Clone, Debug)]
pub(crate) struct Cover {
    pub(crate) span: Span,
    pub(crate) equations: Vec<Expression>,
    pub(crate) vocabulary: Vocabulary,
}

#[derive(Clone, Debug)]
pub(crate) struct Generator {
    pub(crate) span: Span,
    pub(crate) images: Vec<(usize, Expression)>,
    pub(crate) matrix: Matrix,
}

#[derive(Clone, Debug)]
pub(crate) enum Differential {
    Named(usize),
    Matrix(Matrix, Vec<StalkMapSpec>),
}

#[derive(Clone, Debug)]
pub(crate) struct StalkSpec {
    pub(crate) span: Span,
    pub(crate) at: Points,
    pub(crate) module: ModuleSpec,
    pub(crate) frobenius: Option<Matrix>,
    pub(crate) branches: Vec<BranchSpec>,
}

#[derive(Clone, Debug)]
pub(crate) struct BranchSpec {
    pub(crate) at: Points,
    pub(crate) map: Matrix,
    /// Parsed once the variables of the sheaf's cover are known.
    pub(crate) above: Option<Text>,
}

const COMMON_KEYS: &str = "kind on stalks zero_at twist";

/// Each kind and its own keys.
const KINDS: &[(&str, &str)] = &[
    ("constant", "module frobenius"),
    ("galois", "cover generators module"),
    ("kummer", "function order root value"),
    ("artin-schreier", "function value"),
    ("pushforward", "cover"),
    ("skyscraper", "at module frobenius"),
    ("elliptic", "coefficients"),
    ("sum", "of"),
    ("tensor", "of"),
    ("hom", "of"),
    ("dual", "of"),
    ("symmetric-power", "of power"),
    ("complex", "terms maps start stalk_maps"),
    ("kernel", "of"),
    ("image", "of"),
    ("cokernel", "of"),
    ("cone", "of"),
    ("pullback", "of along"),
    ("direct-image", "of along"),
    ("extension-by-zero", "of along"),
    ("restriction", "of at"),
];

impl Reader<'_> {
    pub(super) fn sheaves(&self, file: &Span) -> Result<Vec<SheafSpec>> {
        let constant = Item { span: file.clone(), value: Value::Table(Vec::new()) };
        let items = self.sheaf_names.items().into_iter();
        let sheaves: Vec<_> =
            items.map(|item| self.sheaf(item.unwrap_or(&constant))).collect::<Result<_>>()?;
        if sheaves[0].curve != 0 {
            return Err(sheaves[0]
                .span
                .invalid("`[sheaf]` lives on `[curve]`; only named sheaves take `on`"));
        }
        Ok(sheaves)
    }

    fn sheaf(&self, item: &Item) -> Result<SheafSpec> {
        let (name, keys) = match item.open_table()?.get("kind") {
            Some(kind) => {
                kind.choice("kind", &KINDS.iter().map(|&kind| (kind.0, kind)).collect::<Vec<_>>())?
            }
            None => {
                let all: Vec<&str> = KINDS.iter().map(|(_, keys)| *keys).chain([COMMON_KEYS]).collect();
                item.table(&all.join(" "))?;
                let constant = item.table(&format!("{} {COMMON_KEYS}", KINDS[0].1));
                constant.map_err(|_| item.span.invalid("the key `kind` is missing"))?;
                KINDS[0]
            }
        };
        let table = item.table(&format!("{keys} {COMMON_KEYS}"))?;
        let curve = table.optional("on", |name| self.curve_names.find(name))?.unwrap_or(0);
        let vocabulary = self.vocabulary(curve);
        Ok(SheafSpec {
            span: item.span.clone(),
            curve,
            name,
            kind: self.kind(name, table, vocabulary)?,
            stalks: table.each("stalks", |item| self.stalk(item, vocabulary))?,
            zero_at: sets(table, "zero_at", vocabulary)?,
            twist: table.optional("twist", Item::signed)?.unwrap_or(0),
        })
    }

    fn kind(&self, name: &str, table: Table, vocabulary: &Vocabulary) -> Result<Kind> {
        let module = |rank| self.module(table.get("module"), rank, table.span);
        let frobenius = table.optional("frobenius", |item| self.matrix(item))?;
        let rank = frobenius.as_ref().and_then(Matrix::height);
        let function = || Expression::parse(&table.require("function")?.text()?, vocabulary);
        let at = || table.require("at").and_then(|_| sets(table, "at", vocabulary));
        let operand = || self.sheaf_names.find(table.require("of")?);
        let of_map = |part| Ok(Kind::OfMap(part, self.map_names.find(table.require("of")?)?));
        let along = |functor| {
            Ok(Kind::Along(
                functor,
                operand()?,
                table.optional("along", |name| self.morphism_names.find(name))?,
            ))
        };
        match name {
            "constant" => Ok(Kind::Constant { module: module(rank)?, frobenius }),
            "skyscraper" => Ok(Kind::Skyscraper { at: at()?, module: module(rank)?, frobenius }),
            "galois" => {
                let cover = cover(table.require("cover")?, vocabulary)?;
                table.require("generators")?;
                let generators = table.each("generators", |item| self.generator(item, &cover.vocabulary))?;
                let module = module(generators.iter().find_map(|generator| generator.matrix.height()))?;
                Ok(Kind::Galois { cover, generators, module })
            }
            "kummer" => {
                let order = table.require("order")?.at_least(1, "the order")?;
                let given = |key| if order == 2 { Ok(table.get(key)) } else { table.require(key).map(Some) };
                let root =
                    given("root")?.map(|root| Expression::parse(&root.text()?, &vocabulary.constants()));
                let value = given("value")?.map_or(Ok(self.n - 1), |value| value.residue(self.n))?;
                Ok(Kind::Kummer { function: function()?, order, root: root.transpose()?, value })
            }
            "artin-schreier" => Ok(Kind::ArtinSchreier {
                function: function()?,
                value: table.require("value")?.residue(self.n)?,
            }),
            "pushforward" => Ok(Kind::Pushforward(cover(table.require("cover")?, vocabulary)?)),
            "elliptic" => Ok(Kind::Elliptic(Weierstrass::read(table, vocabulary)?)),
            "sum" => Ok(Kind::Sum(self.operands(table, "of")?)),
            "tensor" => Ok(Kind::Tensor(self.operands(table, "of")?)),
            "hom" => match self.operands(table, "of")?[..] {
                [source, target] => Ok(Kind::Hom(source, target)),
                _ => Err(table.require("of")?.span.invalid("`hom` takes two sheaves")),
            },
            "dual" => Ok(Kind::Dual(operand()?)),
            "symmetric-power" => {
                Ok(Kind::SymmetricPower(operand()?, table.require("power")?.at_least(0, "the power")?))
            }
            "complex" => {
                let terms = self.operands(table, "terms")?;
                let start = table.optional("start", Item::signed)?.unwrap_or(0);
                if start.abs() > START {
                    return Err(limits::exceeded(format!("the complex starts in degree {start}"), START)
                        .at(table.span));
                }
                Ok(Kind::Complex {
                    start,
                    maps: self.differentials(table, terms.len() - 1, vocabulary)?,
                    terms,
                })
            }
            "kernel" => of_map(Part::Kernel),
            "image" => of_map(Part::Image),
            "cokernel" => of_map(Part::Cokernel),
            "cone" => of_map(Part::Cone),
            "pullback" => along(Functor::Pullback),
            "direct-image" => along(Functor::DirectImage),
            "extension-by-zero" => along(Functor::ExtensionByZero),
            "restriction" => Ok(Kind::Restriction(operand()?, at()?)),
            _ => unreachable!("every kind in the table has a reader"),
        }
    }

    fn operands(&self, table: Table, key: &str) -> Result<Vec<usize>> {
        let names = table.require(key)?;
        if names.list().is_empty() {
            return Err(names.span.invalid("the list of sheaves is empty"));
        }
        table.each(key, |name| self.sheaf_names.find(name))
    }

    fn differentials(
        &self,
        table: Table,
        count: usize,
        vocabulary: &Vocabulary,
    ) -> Result<Vec<Differential>> {
        let maps = self.components(table, "maps", vocabulary)?;
        if maps.len() != count {
            let message = format!("a complex of {} terms needs {count} maps, not {}", count + 1, maps.len());
            return Err(table.get("maps").map_or(table.span, |maps| &maps.span).invalid(message));
        }
        Ok(maps)
    }

    fn generator(&self, item: &Item, vocabulary: &Vocabulary) -> Result<Generator> {
        let table = item.table("map matrix")?;
        let map = table.require("map")?;
        let mut images: Vec<(usize, Expression)> = Vec::new();
        for (name, image) in map.entries()? {
            let index = vocabulary.variable(name)?;
            if images.iter().any(|(other, _)| *other == index) {
                return Err(name.span.invalid("this variable has two images"));
            }
            images.push((index, Expression::parse(&image.text()?, vocabulary)?));
        }
        Ok(Generator { span: map.span.clone(), images, matrix: self.matrix(table.require("matrix")?)? })
    }

    fn stalk(&self, item: &Item, vocabulary: &Vocabulary) -> Result<StalkSpec> {
        let table = item.table("at module frobenius map above branches")?;
        let branch = |table: Table| {
            Ok(BranchSpec {
                at: points(table.require("at")?, vocabulary)?,
                map: self.matrix(table.require("map")?)?,
                above: table.optional("above", Item::text)?,
            })
        };
        let mut branches = table.each("branches", |item| branch(item.table("at map above")?))?;
        if let Some(key) = table.get("map").or(table.get("above")) {
            if !branches.is_empty() {
                return Err(key.span.invalid("with `branches`, each branch has its own `map` and `above`"));
            }
            branches.push(branch(table)?);
        }
        let frobenius = table.optional("frobenius", |item| self.matrix(item))?;
        let rank = frobenius.iter().chain(branches.iter().map(|branch| &branch.map)).find_map(Matrix::width);
        Ok(StalkSpec {
            span: item.span.clone(),
            at: points(table.require("at")?, vocabulary)?,
            module: self.module(table.get("module"), rank, table.span)?,
            frobenius,
            branches,
        })
    }
}

fn cover(item: &Item, vocabulary: &Vocabulary) -> Result<Cover> {
    let mut cover = Cover { span: item.span.clone(), equations: Vec::new(), vocabulary: vocabulary.clone() };
    if item.list().len() > NESTING {
        return Err(limits::exceeded(format!("the tower has {} equations", item.list().len()), NESTING)
            .at(&item.span));
    }
    for item in item.list() {
        let text = item.text()?;
        let mut names = cover.vocabulary.new_names(&text)?;
        if names.len() > 1 {
            // An undefined `a` or `y` is then a mistake, which the parser explains.
            let index = names.iter().position(|name| name == "a" || name == "y");
            let message =
                format!("an equation of a cover brings one new variable, but this has {}", names.join(", "));
            names.remove(index.ok_or_else(|| item.span.invalid(message))?);
        }
        let name =
            names.first().ok_or_else(|| item.span.invalid("this equation of a cover has no new variable"))?;
        cover.vocabulary = cover.vocabulary.with(name);
        cover.equations.push(Expression::equation(&text, &cover.vocabulary)?);
    }
    Ok(cover)
}
