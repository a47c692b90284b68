//! The same rules on deduct and on ascent: peak heap for each item, in recognition. It is a program
//! of its own because counting allocations slows them.

use deduct_bench::workloads::{self, Tally, Tuning};

#[global_allocator]
static HEAP: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;

fn bytes_per_item(run: impl Fn() -> Tally) -> u64 {
    HEAP.reset_peak_usage();
    let before = HEAP.current_usage();
    let items = run().items;
    (HEAP.peak_usage() - before) as u64 / items
}

fn main() {
    println!("| workload | ascent | as written | by hand | dense |");
    println!("| --- | --: | --: | --: | --: |");
    for workload in workloads::all() {
        let [written, by_hand, dense] = [Tuning::AsWritten, Tuning::ByHand, Tuning::Dense]
            .map(|tuning| bytes_per_item(|| workload.deduct(false, tuning)));
        println!(
            "| {} | {} | {written} | {by_hand} | {dense} |",
            workload.name(),
            bytes_per_item(|| workload.ascent(false))
        );
    }
}
