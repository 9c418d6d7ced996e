//! The torsion of small genus: its time against log p, and the whole command beside PARI.

use std::ffi::OsString;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use super::heading;
use super::measure::{Meter, Run};
use crate::process::peer;

/// The largest prime below 2^bits is 2^bits - gap.
const PRIMES: [(usize, u64); 7] = [(16, 15), (24, 3), (32, 5), (40, 87), (48, 59), (56, 5), (62, 57)];

const FAMILIES: [(&str, u64); 4] = [
    ("y^2 = x^3 + 2*x + 3", 13),
    ("y^2 = x^6 + 3*x^3 + x^2 + x + 7", 3),
    ("y^2 = x^9 + 2*x^5 + x + 7", 2),
    ("y^4 + x*y^3 + 2*x^3*y + 3*x*y + y = x^4 + 5*x^2 + x + 7", 2),
];

/// The cases of `reach` that are elliptic curves y^2 = x^3 + a x + b over F_p mod l, as p, a, b and l.
const ELLIPTIC: [[u64; 4]; 2] = [[1021, 379, 520, 13], [1009, 903, 534, 31]];

/// Runs that take milliseconds are repeated, and the fastest counts.
const REPEATS: usize = 9;

fn fastest(meter: &Meter, arguments: &[OsString], repeats: usize) -> Result<Run> {
    let runs = (0..repeats).map(|_| meter.run(arguments)).collect::<Result<Vec<_>>>()?;
    let run = runs.into_iter().min_by(|a, b| a.seconds().total_cmp(&b.seconds())).context("no run")?;
    ensure!(run.output.status.success(), "{arguments:?}: {}", String::from_utf8_lossy(&run.output.stderr));
    Ok(run)
}

/// The run for a constant sheaf, and the characteristic polynomial on its H^1.
fn constant(meter: &Meter, [p, curve, n, backend]: [&str; 4], repeats: usize) -> Result<(Run, Value)> {
    let arguments =
        ["cohomology", "--format=json", "--p", p, "--curve", curve, "--n", n, "--backend", backend];
    let run = fastest(meter, &arguments.map(Into::into), repeats)?;
    let charpoly = serde_json::from_slice::<Value>(&run.output.stdout)?["cohomology"][1]["charpoly"].take();
    ensure!(charpoly.is_array(), "{curve} has no characteristic polynomial");
    Ok((run, charpoly))
}

pub(super) fn characteristic(meter: &Meter) -> Result<()> {
    for (curve, n) in FAMILIES {
        let columns = format!("bits of p | {} | field degree | automatic (s) | its back end", Run::TITLES);
        heading(&format!("Characteristic: Z/{n} on {curve}, by elimination"), &columns);
        for (bits, gap) in PRIMES {
            let (p, n) = (((1 << bits) - gap).to_string(), n.to_string());
            let (run, charpoly) = constant(meter, [&p, curve, &n, "huang-ierardi"], 3)?;
            let (automatic, other) = constant(meter, [&p, curve, &n, "auto"], 3)?;
            ensure!(charpoly == other, "{curve} over F_{p}: the back ends disagree");
            let (degree, backend) = (run.method("field_degree"), automatic.method("backend"));
            println!(
                "| {bits:9} | {} | {degree:>12} | {:13.3} | {backend:13} |",
                run.cells(),
                automatic.seconds()
            );
        }
    }
    Ok(())
}

pub(super) fn pari(meter: &Meter) -> Result<()> {
    heading(
        "Whole processes: Frobenius on E[l]",
        "   p |  l | back end      | PARI (s) | etale (s) | speed-up",
    );
    let Some(gp) = peer("gp") else {
        println!("| PARI is not installed | | | | | |");
        return Ok(());
    };
    let gp = Meter { command: gp.get_program().into(), timeout: meter.timeout };
    for [p, a, b, l] in ELLIPTIC {
        let call = tempfile::NamedTempFile::new()?;
        std::fs::write(&call, format!("print(torsion_trace({p}, {a}, {b}, {l})); quit\n"))?;
        let arguments = ["-q".into(), "-f".into(), "benches/peers/elliptic.gp".into(), call.path().into()];
        let theirs = fastest(&gp, &arguments, REPEATS)?;
        let trace: u64 = String::from_utf8_lossy(&theirs.output.stdout).trim().parse()?;
        for backend in ["auto", "huang-ierardi"] {
            let problem = [&p.to_string(), &format!("y^2 = x^3 + {a}*x + {b}"), &l.to_string(), backend];
            let (ours, charpoly) = constant(meter, problem, REPEATS)?;
            ensure!(
                charpoly[1] == (l - trace) % l,
                "mod {l}: we find {charpoly}, but PARI the trace {trace}"
            );
            let (theirs, ours) = (theirs.seconds(), ours.seconds());
            println!("| {p:4} | {l:2} | {backend:13} | {theirs:8.4} | {ours:9.4} | {:8.2} |", theirs / ours);
        }
    }
    Ok(())
}
