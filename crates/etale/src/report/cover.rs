//! The cover V⟨n⟩: its equations, a presentation of its group, and its ramification.

use curves::{Function, GaloisCover};
use groupcoh::{Extension, ExtensionElement};
use num_bigint::BigUint;
use rgamma::{Method, Support, Trivialisation};

use super::notation::{self, Naming};
use super::{Content, Data, Lines, method, record, text};
use crate::lower::{Builder, Chart};
use crate::{Error, Result, Settings};

/// A product of powers of the generators of the group, by index.
type Word = Vec<(usize, i64)>;

/// One row of the ramification table.
struct Row {
    place: String,
    degree: usize,
    /// The orders of the higher ramification groups of V, from the inertia group on.
    filtration: Vec<usize>,
    /// The order of the inertia group in V⟨n⟩, and a generator of its tame quotient.
    order: BigUint,
    generator: Word,
}

pub(super) struct Cover {
    n: u64,
    method: Method,
    names: Naming,
    equations: Vec<String>,
    /// The equations of the roots, in sets that each have a field of their own.
    roots: Vec<(Naming, Vec<String>)>,
    /// The name of each generator, and what it does.
    generators: Vec<(String, String)>,
    /// All relators but the commutators of the generators that fix V.
    relators: Vec<Word>,
    lifts: usize,
    rows: Vec<Row>,
}

/// The top of a Galois cover with one more variable, and the equation of that variable.
fn primitive_chart(
    base: &Chart,
    cover: &GaloisCover,
    hint: Option<Function>,
) -> Result<(Chart, Vec<String>)> {
    let (top, name) = (cover.top(), "z");
    // All but finitely many combinations of generators are primitive, so these soon reach one.
    let generators = [top.basis(), vec![top.parameter(), top.constant(&top.field().generator())]].concat();
    let t = cover.morphism().pullback(&base.curve.parameter());
    let combinations =
        (0..=cover.order() as i64).filter_map(|k| Some(top.substitute(&generators, &top.pow(&t, k)?)));
    let is_primitive = |z: &Function| (1..cover.order()).all(|g| cover.apply(g, z) != *z);
    let z = hint.into_iter().chain(generators.iter().cloned()).chain(combinations).find(is_primitive);
    let z = z.ok_or_else(|| Error::defect("the cover has no primitive element"))?;
    let names = notation::of_chart(base)?;
    let polynomial = cover.morphism().minimal_polynomial(&z)?;
    let equation = text::terms(polynomial.iter().map(|c| names.function(c)).enumerate().rev(), name);
    Ok((base.lifted(cover.morphism(), &z, base.vocabulary.with(name)), vec![format!("{equation} = 0")]))
}

fn word(group: &Extension, element: &ExtensionElement) -> Word {
    let lifts = group.quotient().generators().len();
    let kernel = (lifts..).zip(&element.kernel).filter(|&(_, &e)| e != 0).map(|(i, &e)| (i, e as i64));
    let path = group.quotient().word(element.quotient);
    kernel.chain(path.chunk_by(|a, b| a == b).map(|run| (run[0], run.len() as i64))).collect()
}

impl Cover {
    pub(super) fn new(builder: &mut Builder, settings: &Settings) -> Result<Self> {
        let mut options = settings.options();
        options.whole_cover = true;
        let (sheaf, base) = (builder.complex()?, builder.space(0)?.chart);
        let whole = Trivialisation::new(&[&sheaf], &Support::Ordinary, &options)?;
        let (cover, group) =
            (whole.cover(), whole.group().ok_or_else(|| Error::defect("the cover has no group"))?);
        settings.stage("writing the equations");

        let (chart, equations) = match builder.given_cover()? {
            _ if *cover.top() == base.curve => (base.clone(), Vec::new()),
            Some((chart, equations)) if chart.curve == *cover.top() => (chart, equations),
            _ => {
                let radical = sheaf
                    .terms()
                    .iter()
                    .find_map(|term| term.radical().filter(|(top, _)| top == cover.top()));
                primitive_chart(&base, cover, radical.map(|(_, z)| z))?
            }
        };
        let names = Naming::new(&chart, &builder.field, &curves::Morphism::identity(cover.top()))?;
        let image = |g, (name, f): (&str, &Function)| {
            let image = cover.apply(whole.cover_element(g), f);
            (image != *f).then(|| format!("{name} -> {}", names.notation.function(&image)))
        };
        let lift = |(i, &g): (usize, &usize)| {
            let images: Vec<String> = chart.named().filter_map(|variable| image(g, variable)).collect();
            (format!("s{i}"), format!("a lift of {}", images.join(", ")))
        };
        let mut generators: Vec<_> = (1..).zip(group.quotient().generators()).map(lift).collect();
        let lifts = generators.len();

        let (mut roots, letter) = (Vec::new(), chart.vocabulary.unused("u"));
        for summand in whole.summands() {
            let (base_change, functions) = summand.basis();
            let (names, order) =
                (Naming::new(&chart, &builder.field, &base_change)?, summand.module().modulus().get());
            let mut equations = Vec::new();
            for f in &functions {
                let i = generators.len() - lifts + 1;
                equations.push(format!("{letter}{i}^{order} = {}", names.product(f)));
                generators.push((
                    format!("g{i}"),
                    format!("multiplies {letter}{i} by a root of unity of order {order}"),
                ));
            }
            roots.push((names, equations));
        }

        let places = notation::of_chart(&base)?;
        let row = |local: rgamma::Ramification| Row {
            place: places.place(local.decomposition.base_place()),
            degree: local.decomposition.base_place().degree(),
            filtration: local.decomposition.ramification_groups().iter().map(Vec::len).collect(),
            order: local.order.into(),
            generator: word(group, local.generator),
        };
        let rows = whole.ramification().into_iter().map(row).collect();
        let is_commutator = |relator: &Word| relator.len() == 4 && relator.iter().all(|&(i, _)| i >= lifts);
        let relators = group.presentation().take_while(|relator| !is_commutator(relator)).collect();
        let (n, method) = (builder.problem.n, whole.method().clone());
        Ok(Self { n, method, names, equations, roots, generators, relators, lifts, rows })
    }

    fn spelt(&self, word: &Word) -> String {
        text::product(&word.iter().map(|&(i, e)| (self.generators[i].0.clone(), e)).collect::<Vec<_>>(), "*")
    }

    /// The ramification index and the number of geometric points above one, in V and in V⟨n⟩.
    fn fibres(&self, row: &Row) -> [(BigUint, BigUint); 2] {
        let index = row.filtration.first().copied().unwrap_or(1);
        let whole = (row.order.clone(), &self.method.group_order / &row.order);
        [(index.into(), (self.method.cover_degree / index).into()), whole]
    }
}

impl Content for Cover {
    fn data(&self) -> Data {
        let roots = |(names, equations): &(Naming, Vec<String>)| {
            record! { "field" => names.field_data(), "equations" => Data::list(equations.clone()) }
        };
        let generator = |(name, action): &(String, String)| record! { "name" => name.as_str(), "action" => action.as_str() };
        let word = |word: &Word| Data::list(word.iter().map(|&(i, e)| Data::list([i as i64 + 1, e])));
        let row = |row: &Row| {
            let [(index, points), (order, all)] = self.fibres(row);
            record! {
                "place" => row.place.as_str(),
                "degree" => row.degree,
                "points_in_v" => points,
                "index_in_v" => index,
                "filtration_in_v" => Data::list(row.filtration.iter().copied()),
                "points" => all.to_string(),
                "index" => order,
                "inertia" => word(&row.generator),
            }
        };
        record! {
            "method" => method::data(&self.method),
            "trivialising_curve" => record! {
                "field" => self.names.field_data(), "equations" => Data::list(self.equations.clone()),
            },
            "roots" => Data::list(self.roots.iter().map(roots)),
            "group" => record! {
                "generators" => Data::list(self.generators.iter().map(generator)),
                "lifts" => self.lifts,
                "relators" => Data::list(self.relators.iter().map(word)),
            },
            "ramification" => Data::list(self.rows.iter().map(row)),
        }
    }

    fn text(&self) -> (Lines, String) {
        let lines = |equations: &[String]| {
            text::some(equations.iter().map(|equation| text::clipped(equation) + "\n"))
        };
        let over = |names: &Naming, equations| {
            format!("over {}\n{}", names.field_text(), text::indented(&lines(equations)))
        };
        let curve = if self.equations.is_empty() {
            "the curve itself\n".to_owned()
        } else {
            over(&self.names, &self.equations)
        };
        let roots: String = self.roots.iter().map(|(names, equations)| over(names, equations)).collect();
        let generators =
            self.generators.iter().map(|(name, action)| format!("{name}  {}\n", text::clipped(action)));
        let mut relations =
            text::some(self.relators.iter().map(|word| text::clipped(&self.spelt(word)) + " = 1\n"));
        if self.generators.len() > self.lifts + 1 {
            relations += "the g_i commute\n";
        }
        let titles = ["place", "degree", "points of V", "index", "points of V<n>", "index", "tame inertia"];
        let row = |row: &Row| {
            let numbers = self.fibres(row).into_iter().flat_map(|(index, points)| [points, index]);
            let cells = [text::clipped(&row.place), row.degree.to_string()].into_iter();
            cells
                .chain(numbers.map(|n| method::magnitude(&n)))
                .chain([text::clipped(&self.spelt(&row.generator))])
                .collect()
        };
        let n = format!("<{}>", self.n);
        let head = titles.map(|title| title.replace("<n>", &n)).to_vec();
        let table = text::table(&[head].into_iter().chain(self.rows.iter().map(row)).collect::<Vec<_>>());
        let parts = [
            ("V", curve),
            (&format!("V{n}"), if roots.is_empty() { "V itself\n".to_owned() } else { roots }),
            ("Generators of the group", text::some(generators)),
            ("Relations", relations),
            (
                "Ramification above each geometric point",
                text::some(table.split_inclusive('\n').map(str::to_owned)),
            ),
        ];
        (method::lines(&self.method), text::sections(&parts))
    }
}
