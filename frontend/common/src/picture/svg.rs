//! Writes trees as SVG, one below another. The picture follows its viewer's light or dark scheme.

use super::Node;
use super::place::place;

/// The size of a character, in pixels.
const COLUMN: f64 = 7.85;
const LINE: f64 = 17.0;
const PADDING: f64 = 6.0;
const MARGIN: f64 = 16.0;
const BETWEEN_LEVELS: f64 = 28.0;
const LONGEST_LINE: usize = 36;
const MOST_LINES: usize = 40;

const PREAMBLE: &str = r#"<style>
svg { --paper: #fff; --ink: #1f2430; --line: #8a93a6; --box: #eaf0fb; --round: #fbf3df; --good: #17753a; --bad: #c02b2b }
@media (prefers-color-scheme: dark) {
svg { --paper: #1b1f27; --ink: #e3e7ef; --line: #76819a; --box: #263249; --round: #3a3423; --good: #63cf8a; --bad: #f58a8a } }
.paper { fill: #fff; fill: var(--paper, #fff); stroke: none }
text { font: 13px "DejaVu Sans Mono", Menlo, Consolas, monospace; fill: #1f2430; fill: var(--ink, #1f2430); text-anchor: middle; white-space: pre }
rect, path { stroke: #8a93a6; stroke: var(--line, #8a93a6) }
rect { fill: #eaf0fb; fill: var(--box, #eaf0fb) }
.round { fill: #fbf3df; fill: var(--round, #fbf3df) }
.darkgreen text { fill: #17753a; fill: var(--good, #17753a) }
.red text { fill: #c02b2b; fill: var(--bad, #c02b2b) }
.gray text { fill: #8a93a6; fill: var(--line, #8a93a6) }
path { fill: none } .dashed { stroke-dasharray: 5 3 }
</style>
<marker id="tip" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="8" markerHeight="8" orient="auto"><path d="M1 1L8 4L1 7"/></marker>
<rect class="paper" width="100%" height="100%"/>
"#;

/// A node's texts, from top to bottom.
struct Texts {
    edge: Vec<String>,
    label: Vec<String>,
    caption: Vec<String>,
}

/// The top, the top of the boxes, and the bottom of one level.
#[derive(Clone, Copy, Default)]
struct Level([f64; 3]);

pub(super) fn draw(nodes: &[Node]) -> String {
    let texts = Vec::from_iter(nodes.iter().map(Texts::of));
    let widths = Vec::from_iter(texts.iter().map(Texts::width));
    let mut children = vec![Vec::new(); nodes.len()];
    for (index, node) in nodes.iter().enumerate() {
        node.parent.into_iter().for_each(|parent| children[parent].push(index));
    }
    let (mut body, mut right, mut top) = (String::new(), 0f64, MARGIN);
    // The shifts from a parent become positions, a level at a time.
    let (mut middles, mut bottoms) = (vec![0.0; nodes.len()], vec![0.0; nodes.len()]);
    for root in (0..nodes.len()).filter(|&index| nodes[index].parent.is_none()) {
        let contour = place(root, &children, &widths, &mut middles);
        middles[root] = MARGIN - contour.iter().map(|edges| edges[0]).fold(0.0, f64::min);
        right = contour.iter().map(|edges| middles[root] + edges[1]).fold(right, f64::max);
        let mut row = vec![root];
        while !row.is_empty() {
            let level = Level::of(top, row.iter().map(|&index| &texts[index]));
            for &index in &row {
                let (node, texts) = (&nodes[index], &texts[index]);
                if let Some(parent) = node.parent {
                    middles[index] += middles[parent];
                    body += &edge(
                        node,
                        texts,
                        [middles[parent], bottoms[parent]],
                        middles[index],
                        level,
                    );
                }
                bottoms[index] = level.0[1] + height(&texts.label) + PADDING;
                body += &shape(node, texts, middles[index], level.0[1]);
            }
            top = level.0[2] + BETWEEN_LEVELS;
            row = row.iter().flat_map(|&index| &children[index]).copied().collect();
        }
    }
    let (width, height) = ((right + MARGIN).ceil(), (top - BETWEEN_LEVELS + MARGIN).ceil());
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\">\n{PREAMBLE}{body}</svg>\n"
    )
}

impl Texts {
    fn of(node: &Node) -> Texts {
        Texts {
            edge: wrap(&node.edge.label),
            label: wrap(&node.label),
            caption: wrap(&node.caption),
        }
    }

    fn width(&self) -> f64 {
        (width(&self.label) + 2.0 * PADDING).max(width(&self.edge)).max(width(&self.caption))
    }
}

impl Level {
    fn of<'a>(top: f64, row: impl Iterator<Item = &'a Texts> + Clone) -> Level {
        let boxes = top + row.clone().map(|it| height(&it.edge)).fold(0.0, f64::max);
        let tallest = row.map(|it| height(&it.label) + height(&it.caption)).fold(0.0, f64::max);
        Level([top, boxes, boxes + tallest + PADDING])
    }
}

/// A line that first drops out of its parent's level, so that it crosses no taller neighbour.
fn edge(
    node: &Node,
    texts: &Texts,
    [from, bottom]: [f64; 2],
    to: f64,
    Level([top, boxes, _]): Level,
) -> String {
    let room_for_tip = if node.edge.points_up { 10.0 } else { 0.0 };
    let (turn, end) = (top - BETWEEN_LEVELS + room_for_tip, boxes - height(&texts.edge));
    let mut points = vec![[from, bottom], [from, turn], [to, top], [to, end]];
    points.dedup_by(|[x, y], [u, v]| (*x - *u).abs() + (*y - *v).abs() < 0.5);
    let tip = if node.edge.points_up { r#" marker-end="url(#tip)""# } else { "" };
    if node.edge.points_up {
        points.reverse();
    }
    let points = Vec::from_iter(points.iter().map(|[x, y]| format!("{x:.1} {y:.1}"))).join("L");
    let class = if node.edge.is_dashed { r#" class="dashed""# } else { "" };
    format!("<path d=\"M{points}\"{class}{tip}/>\n{}", lines(&texts.edge, to, end - 2.0))
}

fn shape(node: &Node, texts: &Texts, middle: f64, top: f64) -> String {
    let (width, height) = (width(&texts.label) + 2.0 * PADDING, height(&texts.label) + PADDING);
    let (class, radius) = if node.is_round { ("round", 11) } else { ("box", 3) };
    format!(
        "<g class=\"{}\"><rect class=\"{class}\" x=\"{:.1}\" y=\"{top}\" width=\"{width:.1}\" \
         height=\"{height}\" rx=\"{radius}\"/>\n{}{}</g>\n",
        escape(&node.colour),
        middle - width / 2.0,
        lines(&texts.label, middle, top + PADDING / 2.0),
        lines(&texts.caption, middle, top + height),
    )
}

fn lines(lines: &[String], middle: f64, top: f64) -> String {
    let line = |(index, text): (usize, &String)| {
        let base = top + LINE * (index as f64 + 0.75);
        format!("<text x=\"{middle:.1}\" y=\"{base:.1}\">{}</text>\n", escape(text))
    };
    lines.iter().enumerate().map(line).collect()
}

/// Breaks long lines, after a space or a comma if there is one.
fn wrap(text: &str) -> Vec<String> {
    let mut lines = Vec::new();
    for mut line in text.lines() {
        while let Some((limit, _)) = line.char_indices().nth(LONGEST_LINE) {
            let end =
                line[..limit].rfind(' ').or(line[..limit].rfind(',')).map_or(limit, |at| at + 1);
            lines.push(line[..end].trim_end().to_owned());
            line = &line[end..];
        }
        lines.push(line.to_owned());
    }
    if lines.len() > MOST_LINES {
        lines.splice(MOST_LINES.., ["…".to_owned()]);
    }
    lines
}

fn width(lines: &[String]) -> f64 {
    COLUMN * lines.iter().map(|line| line.chars().count()).max().unwrap_or(0) as f64
}

fn height(lines: &[String]) -> f64 {
    LINE * lines.len() as f64
}

/// XML has no way to write most control characters.
fn escape(text: &str) -> String {
    let text = text
        .replace(|it: char| it.is_control() || matches!(it, '\u{fffe}' | '\u{ffff}'), "\u{fffd}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
