//! The reports as a bar chart. Each program has its own scale.

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::duration;
use super::measure::{Report, Row};

const WIDTH: i32 = 760;
const ROW: i32 = 26;
const BARS_FROM: i32 = 80;
const LONGEST_BAR: f64 = 400.0;
const RUN_COLOUR: RGBColor = RGBColor(0x2a, 0x6f, 0xb0);
const COMPILE_COLOUR: RGBColor = RGBColor(0xb8, 0xc4, 0xd0);

type Canvas<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

pub(super) fn plot(reports: &[Report]) -> String {
    let rows: usize = reports.iter().map(|report| report.backends.len() + 2).sum();
    let size = (WIDTH as u32, ROW as u32 * rows as u32);
    let mut svg = String::new();
    draw(SVGBackend::with_string(&mut svg, size).into_drawing_area(), reports)
        .expect("drawing to a string cannot fail");
    svg
}

fn draw(canvas: Canvas, reports: &[Report]) -> Drawn {
    canvas.fill(&WHITE)?;
    let mut middle = ROW;
    for report in reports {
        label(&canvas, &report.file.replace(char::is_control, " "), 12, middle, FontStyle::Bold)?;
        let summaries = report.backends.iter().flat_map(|row| row.ending.summary());
        let longest = summaries
            .map(|each| each.run_seconds + each.compile_seconds)
            .fold(f64::EPSILON, f64::max);
        for row in &report.backends {
            middle += ROW;
            bar(&canvas, row, middle, LONGEST_BAR / longest)?;
        }
        middle += 2 * ROW;
    }
    canvas.present()
}

/// The run time, and after it the compile time in a paler colour.
fn bar(canvas: &Canvas, row: &Row, middle: i32, pixels_per_second: f64) -> Drawn {
    label(canvas, &row.backend, 24, middle, FontStyle::Normal)?;
    let summary = match row.ending.summary() {
        Ok(summary) => summary,
        Err(why) => return label(canvas, why, BARS_FROM, middle, FontStyle::Italic),
    };
    let mut left = BARS_FROM;
    for (seconds, colour) in
        [(summary.run_seconds, RUN_COLOUR), (summary.compile_seconds, COMPILE_COLOUR)]
    {
        let right = left + (seconds * pixels_per_second).ceil() as i32;
        canvas.draw(&Rectangle::new([(left, middle - 9), (right, middle + 9)], colour.filled()))?;
        left = right;
    }
    let text = format!(
        "{} to run, {} to compile",
        duration(summary.run_seconds),
        duration(summary.compile_seconds)
    );
    label(canvas, &text, left + 8, middle, FontStyle::Normal)
}

fn label(canvas: &Canvas, text: &str, left: i32, middle: i32, style: FontStyle) -> Drawn {
    let font = TextStyle::from(("sans-serif", 16, style).into_font())
        .pos(Pos::new(HPos::Left, VPos::Center));
    canvas.draw_text(text, &font, (left, middle))
}
