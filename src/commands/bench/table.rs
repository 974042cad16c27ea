//! The reports as text.

use comfy_table::presets::UTF8_FULL_CONDENSED;
use comfy_table::{CellAlignment, Table};

use super::duration;
use super::measure::{Ending, Report, Row};

pub(super) fn tables(reports: &[Report]) -> String {
    reports.iter().map(table).collect::<Vec<_>>().join("\n")
}

fn table(report: &Report) -> String {
    let mut table = Table::new();
    table.load_style(UTF8_FULL_CONDENSED);
    table.set_header(["backend", "compile", "run", "spread", "peak memory", "ratio"]);
    table.add_rows(report.backends.iter().map(cells));
    table
        .column_iter_mut()
        .skip(1)
        .for_each(|column| column.set_cell_alignment(CellAlignment::Right));
    let mut text = format!("{}\n{table}\n", report.file);
    for Row { backend, ending } in &report.backends {
        if let Ending::Stopped { message } = ending {
            text += &format!("{backend}: {message}\n");
        }
    }
    text
}

fn cells(row: &Row) -> Vec<String> {
    match row.ending.summary() {
        Ok(summary) => vec![
            row.backend.clone(),
            duration(summary.compile_seconds),
            duration(summary.run_seconds),
            format!("± {}", duration(summary.run_deviation_seconds)),
            format!("{:.1} MiB", summary.peak_memory_bytes as f64 / f64::from(1 << 20)),
            format!("{:.2}", summary.ratio),
        ],
        Err(why) => vec![row.backend.clone(), String::new(), why.to_owned()],
    }
}
