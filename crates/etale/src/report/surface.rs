//! An elliptic surface: its singular fibres, its cohomology and its numbers of points.

use rgamma::Method;
use rgamma::surface::{Count, Leray};
use sheaves::SingularFibre;
use zmod::Modulus;

use super::groups::Groups;
use super::{Content, Data, Lines, method, notation, record, text};
use crate::limits::{self, EXTENSIONS};
use crate::lower::Builder;
use crate::{Result, Settings};

/// The result for one n.
struct Page {
    n: u64,
    /// The cohomology of R^0, R^1 and R^2.
    rows: Vec<(Groups, Method)>,
    /// The number of points over each extension.
    points: Vec<u64>,
}

pub(super) struct Surface {
    /// Each with its place in the variables of the input.
    fibres: Vec<(String, SingularFibre)>,
    pages: Vec<Page>,
    counts: Vec<Count>,
}

impl Surface {
    pub(super) fn new(builder: &mut Builder, settings: &Settings, extensions: usize) -> Result<Self> {
        if extensions > EXTENSIONS {
            return Err(limits::exceeded(format!("the number of extensions is {extensions}"), EXTENSIONS));
        }
        let (family, names) = (builder.surface()?, notation::of_chart(&builder.space(0)?.chart)?);
        settings.stage("the singular fibres");
        let fibres = family.singular_fibres().iter().map(|f| (names.place(f.place()), f.clone())).collect();
        let compute = |&n: &u64| Ok(Leray::new(&family, Modulus::new(n)?, &settings.options())?);
        let results = builder.problem.moduli.iter().map(compute).collect::<Result<Vec<_>>>()?;

        settings.stage("the traces of Frobenius");
        let page = |result: &Leray| {
            let rows = result.rows().iter().map(|row| {
                (Groups::new(row.complex().clone(), Some(row.frobenius().clone())), row.method().clone())
            });
            let points = (1..=extensions).map(|k| result.points(k)).collect();
            Page { n: result.modulus().get(), rows: rows.collect(), points }
        };
        let counts = (1..=extensions).map(|k| Count::new(&family, &results, k)).collect::<Result<_, _>>()?;
        Ok(Self { fibres, pages: results.iter().map(page).collect(), counts })
    }

    fn euler_number(&self) -> usize {
        self.fibres.iter().map(|(_, fibre)| fibre.place().degree() * fibre.discriminant()).sum()
    }

    fn fibre_table(&self) -> String {
        let row = |(place, fibre): &(String, SingularFibre)| {
            let kind = format!("{}{}", fibre.kodaira(), if fibre.is_split() { "" } else { " non-split" });
            let sizes = [fibre.place().degree(), fibre.discriminant(), fibre.conductor()];
            [vec![kind], sizes.map(|size| size.to_string()).to_vec(), vec![text::clipped(place)]].concat()
        };
        let head = ["type", "degree", "discriminant", "conductor", "at"].map(str::to_owned).to_vec();
        match self.fibres.is_empty() {
            true => "none\n".to_owned(),
            false => text::table(&[head].into_iter().chain(self.fibres.iter().map(row)).collect::<Vec<_>>()),
        }
    }

    fn count_table(&self) -> String {
        let row = |(k, count): (usize, &Count)| {
            let verdict = match count.exact() {
                Some(points) => format!("exactly {points}, by the Weil bounds"),
                None => {
                    format!("one of {} numbers from {} to {}", count.candidates, count.least, count.greatest)
                }
            };
            vec![
                format!("F_{}", text::power("q", k)),
                format!("{} mod {}", count.residue, count.modulus),
                verdict,
            ]
        };
        text::table(&(1..).zip(&self.counts).map(row).collect::<Vec<_>>())
    }
}

impl Page {
    fn data(&self) -> Data {
        let row = |(i, (groups, method)): (usize, &(Groups, Method))| {
            record! { "sheaf" => i }.and(groups.data()).and(record! { "method" => method::data(method) })
        };
        record! { "n" => self.n, "rows" => Data::list(self.rows.iter().enumerate().map(row)), "points" => &self.points[..] }
    }

    fn text(&self) -> String {
        let mut text = String::new();
        for (i, (groups, _)) in self.rows.iter().enumerate() {
            for group in &groups.groups {
                let mut details =
                    group.frobenius.as_ref().map_or_else(String::new, |f| text::matrix("Frob", f));
                if let Some(charpoly) = group.charpoly.as_ref().filter(|charpoly| charpoly.len() > 2) {
                    details += &text::charpoly("det(T - Frob)", charpoly, group.module.modulus());
                }
                let name = format!("H^{}(R^{i}) = {}", group.degree, text::module(&group.module));
                text += &format!("{name}\n{}", text::indented(&details));
            }
        }
        text
    }
}

impl Content for Surface {
    fn data(&self) -> Data {
        let fibre = |(place, fibre): &(String, SingularFibre)| {
            record! {
                "at" => place.as_str(),
                "degree" => fibre.place().degree(),
                "kodaira" => fibre.kodaira().to_string(),
                "split" => fibre.is_split(),
                "components" => fibre.kodaira().components(),
                "orbits" => Data::list(fibre.orbits().iter().copied()),
                "discriminant" => fibre.discriminant(),
                "conductor" => fibre.conductor(),
            }
        };
        // Strings, because many readers of JSON round or refuse long integers.
        let count = |(k, count): (usize, &Count)| {
            record! {
                "degree" => k,
                "modulus" => count.modulus.to_string(),
                "residue" => count.residue.to_string(),
                "least" => count.least.to_string(),
                "greatest" => count.greatest.to_string(),
                "candidates" => count.candidates.to_string(),
            }
            .with("exact", count.exact().map(ToString::to_string))
        };
        record! {
            "fibres" => Data::list(self.fibres.iter().map(fibre)),
            "euler_number" => self.euler_number(),
            "leray" => Data::list(self.pages.iter().map(Page::data)),
            "counts" => Data::list((1..).zip(&self.counts).map(count)),
        }
    }

    fn text(&self) -> (Lines, String) {
        let titles: Vec<String> =
            self.pages.iter().map(|page| format!("Cohomology mod {}", page.n)).collect();
        let mut parts = vec![("Singular fibres", self.fibre_table())];
        parts.extend(titles.iter().zip(&self.pages).map(|(title, page)| (title.as_str(), page.text())));
        parts.extend((!self.counts.is_empty()).then(|| ("Points", self.count_table())));
        let surface = format!("the minimal regular model, with Euler number {}", self.euler_number());
        (vec![("Surface", surface)], text::sections(&parts))
    }
}
