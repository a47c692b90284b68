//! The same rules on deduct and on ascent: time.

use deduct_bench::race;
use deduct_bench::workloads::{self, Tuning};

fn main() {
    println!(
        "| workload | items | firings | kept | ascent | as written | on the agenda | by hand | dense |"
    );
    println!("| --- | --: | --: | --- | --: | --: | --: | --: | --: |");
    for workload in workloads::all() {
        let tally = workload.ascent(true);
        for (record, kept) in [(false, "verdict"), (true, "forest")] {
            let deduct = |tuning| assert_eq!(workload.deduct(record, tuning), tally);
            let [ascent, ours @ ..] = race(
                15,
                [
                    &mut || _ = workload.ascent(record),
                    // On lanes, premises that a join cannot tell apart fire as one.
                    &mut || {
                        assert_eq!(workload.deduct(record, Tuning::AsWritten).items, tally.items)
                    },
                    &mut || deduct(Tuning::OnAgenda),
                    &mut || deduct(Tuning::ByHand),
                    &mut || deduct(Tuning::Dense),
                ],
            );
            let ratios = ours.map(|seconds| format!("{:.1}×", ascent / seconds)).join(" | ");
            let (name, milliseconds) = (workload.name(), ascent * 1e3);
            println!(
                "| {name} | {} | {} | {kept} | {milliseconds:.0} ms | {ratios} |",
                tally.items, tally.firings
            );
        }
    }
}
