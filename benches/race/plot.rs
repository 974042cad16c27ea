//! The executables' ratios as a chart: a line of dots for each language.

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use crate::Row;

const LEFT: i32 = 90;
const PIXELS_PER_UNIT: f64 = 400.0;
const LINE: i32 = 30;
const INK: RGBColor = RGBColor(0x2a, 0x6f, 0xb0);

pub(crate) fn plot(rows: &[Row]) -> String {
    let mut svg = String::new();
    draw(&mut svg, rows).expect("drawing to a string cannot fail");
    svg
}

fn draw(svg: &mut String, rows: &[Row]) -> Result<(), Box<dyn std::error::Error>> {
    let languages: Vec<&[Row]> = rows.chunk_by(|a, b| a.language == b.language).collect();
    let bottom = LINE * (languages.len() as i32 + 2);
    let canvas = SVGBackend::with_string(svg, (740, (bottom + LINE) as u32)).into_drawing_area();
    let x = |ratio: f64| LEFT + (ratio * PIXELS_PER_UNIT) as i32;
    let label = |text: &str, side: HPos, at: (i32, i32)| {
        canvas.draw_text(
            text,
            &TextStyle::from(("sans-serif", 16)).pos(Pos::new(side, VPos::Center)),
            at,
        )
    };
    canvas.fill(&WHITE)?;
    label(
        "Our time over that of the best peer, a dot for each program: left of 1 is ahead",
        HPos::Left,
        (LEFT, LINE * 2 / 3),
    )?;
    for tick in (0..=6).map(|quarters| f64::from(quarters) / 4.0) {
        let shade = BLACK.mix(if tick == 1.0 { 0.8 } else { 0.12 });
        canvas.draw(&PathElement::new(
            [(x(tick), LINE * 3 / 2), (x(tick), bottom - LINE / 2)],
            shade,
        ))?;
        label(&tick.to_string(), HPos::Center, (x(tick), bottom))?;
    }
    for (line, rows) in (2..).zip(languages) {
        label(&rows[0].language, HPos::Right, (LEFT - 16, line * LINE))?;
        for row in rows {
            canvas.draw(&Circle::new((x(row.ratio()), line * LINE), 6, INK.mix(0.6).filled()))?;
        }
    }
    Ok(canvas.present()?)
}
