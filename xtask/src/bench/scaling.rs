//! How the cost grows with the punctures, the rank, the characteristic and the threads.

use anyhow::{Result, anyhow, ensure};
use xtask::cases::Case;

use super::heading;
use super::measure::{Meter, Run};

pub(super) fn threads<'a>(meter: &Meter, cases: impl Iterator<Item = &'a Case>) -> Result<()> {
    heading("Threads", &format!("{:28} | one (s) | two (s) | ratio", "case"));
    for case in cases {
        let on = |threads: &str| {
            meter.run(case.arguments().into_iter().chain(["--threads".into(), threads.into()]))
        };
        let (one, two) = (on("1")?, on("2")?);
        case.judge(&one.output).map_err(|cause| anyhow!("{}: {cause}", case.name))?;
        ensure!(one.output == two.output, "{}: the output depends on the number of threads", case.name);
        println!(
            "| {:28} | {:7.2} | {:7.2} | {:5.2} |",
            case.name,
            one.seconds(),
            two.seconds(),
            one.seconds() / two.seconds()
        );
    }
    Ok(())
}

#[derive(serde::Deserialize)]
struct Printed {
    cohomology: Vec<Group>,
}

#[derive(serde::Deserialize)]
struct Group {
    degree: i64,
    orders: Vec<u64>,
}

/// Runs a family of problems, each with its size and the rank that its H^1 must have.
fn family(meter: &Meter, title: &str, size: &str, problems: &[(usize, String, usize)]) -> Result<()> {
    heading(title, &format!("{size} | rank of H^1 | {} | field degree", Run::TITLES));
    for (value, problem, rank) in problems {
        let file = tempfile::NamedTempFile::new()?;
        std::fs::write(&file, problem)?;
        let run = meter.run(["cohomology".as_ref(), file.path().as_os_str(), "--format=json".as_ref()])?;
        ensure!(
            run.output.status.success(),
            "{size} {value}: {} {}",
            run.output.status,
            String::from_utf8_lossy(&run.output.stderr)
        );
        let Printed { cohomology } = serde_json::from_slice(&run.output.stdout)?;
        let found = cohomology.iter().find(|group| group.degree == 1).map_or(0, |group| group.orders.len());
        ensure!(found == *rank, "{size} {value}: H^1 has rank {found}, not {rank}");
        println!(
            "| {value:0$} | {rank:11} | {1} | {2:>12} |",
            size.len(),
            run.cells(),
            run.method("field_degree")
        );
    }
    Ok(())
}

fn points(count: usize) -> Vec<String> {
    (0..count).map(|x| format!("x = {x}")).collect()
}

pub(super) fn punctures(meter: &Meter) -> Result<()> {
    let problem =
        |count| (count, format!("n = 6\nfield.p = 10009\ncurve.remove = {:?}", points(count)), count - 1);
    family(meter, "Punctures: Z/6 on the line over F_10009", "punctures", &[30, 300, 1000, 3000].map(problem))
}

pub(super) fn rank(meter: &Meter) -> Result<()> {
    let problem = |rank: usize| {
        // An involution that is not diagonal: the Euler characteristic is -4 times the rank.
        let swap: Vec<Vec<u8>> =
            (0..rank).map(|i| (0..rank).map(|j| u8::from(i + j == rank - 1)).collect()).collect();
        let curve = "equation = 'y^2 = (x - 1)*(x - 2)*(x - 3)', remove = ['x = 0', 'x = 1', 'x = 2']";
        let sheaf = format!(
            "kind = 'galois', cover = 'z^2 = x', generators = [{{ map.z = '-z', matrix = {swap:?} }}]"
        );
        (
            rank,
            format!("n = 2\nfield.p = 11\ncurve = {{ {curve} }}\nsheaf = {{ {sheaf} }}"),
            4 * rank + rank / 2,
        )
    };
    family(meter, "Rank: a sheaf mod 2 on a punctured elliptic curve", "rank", &[4, 40, 400].map(problem))
}
