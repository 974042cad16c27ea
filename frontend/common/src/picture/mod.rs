//! Draws a view as an SVG picture.
//!
//! Syntax trees, proof trees and environment diagrams are all trees, and each has a text form already. So a
//! picture is made from that text, and no view knows of pictures.

mod dot;
mod place;
mod svg;

use std::io::ErrorKind;

use crate::{Diagnostic, Error, Flag, Request, View};

/// Nobody can read a larger picture.
const MOST_NODES: usize = 5000;
const MOST_BYTES: usize = 16 << 20;

/// What the text of a view is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// Just text.
    Text,
    /// A heading, a rule and rows, with ` | ` between the cells.
    Table,
    /// Trees, with a line for each node and two more spaces for each level.
    Outline,
    /// Trees in Graphviz's notation, once this flag is given.
    Dot(Option<Flag>),
}

impl Form {
    /// Whether [`draw`] takes it.
    pub fn has_picture(self) -> bool {
        matches!(self, Form::Outline | Form::Dot(_))
    }
}

/// Does a view, and writes its picture in place of its text.
pub fn draw(view: View, form: Form, request: Request) -> Result<(), Error> {
    let mut options = request.options.clone();
    match form {
        Form::Dot(flag) => options.flags.extend(flag.map(|flag| (flag, String::new()))),
        Form::Outline => {}
        Form::Text | Form::Table => return Err(Error::Usage("this view has no picture".into())),
    }
    let mut buffer = vec![0; MOST_BYTES];
    let mut room = &mut buffer[..];
    match view(Request { options: &options, output: &mut room, ..request }) {
        Err(Error::Output(error)) if error.kind() == ErrorKind::WriteZero => Err(too_large()),
        outcome => outcome,
    }?;
    let length = MOST_BYTES - room.len();
    let text = String::from_utf8_lossy(&buffer[..length]);
    let nodes = if form == Form::Outline { of_outline(&text) } else { dot::read(&text)? };
    if nodes.len() > MOST_NODES {
        return Err(too_large());
    }
    Ok(request.output.write_all(svg::draw(&nodes).as_bytes())?)
}

fn too_large() -> Error {
    Diagnostic::limit(format!("size limit reached: a picture may have {MOST_NODES} nodes")).into()
}

/// Children are drawn in the order of their indices.
#[derive(Default)]
struct Node {
    parent: Option<usize>,
    label: String,
    is_round: bool,
    /// What is written under it, and the name of the colour of both.
    caption: String,
    colour: String,
    edge: Edge,
}

/// The line between a node and its parent.
#[derive(Default)]
struct Edge {
    label: String,
    points_up: bool,
    is_dashed: bool,
}

fn of_outline(text: &str) -> Vec<Node> {
    let (mut nodes, mut path) = (Vec::<Node>::new(), Vec::<usize>::new());
    for line in text.lines() {
        let label = line.trim_start_matches(' ');
        path.truncate((line.len() - label.len()) / 2);
        let parent = path.last().copied();
        parent.into_iter().for_each(|parent| nodes[parent].is_round = false);
        path.push(nodes.len());
        nodes.push(Node { parent, label: label.to_owned(), is_round: true, ..Node::default() });
    }
    nodes
}
