//! Reads the trees that views print for Graphviz.

use layout::gv::DotParser;
use layout::gv::parser::ast::{AttributeList, Stmt};
use rustc_hash::FxHashMap;

use super::{Edge, Node};
use crate::Error;

/// Each edge joins a node to one that was declared before it, which is its parent.
pub(super) fn read(text: &str) -> Result<Vec<Node>, Error> {
    let mut nodes: Vec<Node> = Vec::new();
    // The parser takes a NUL for the end, and a label has no line breaks of its own.
    for graph in text.replace('\0', " ").split_inclusive("\n}\n") {
        let start = graph.find("digraph").unwrap_or_default();
        let graph = DotParser::new(&graph[start..]).process().map_err(Error::Usage)?;
        let mut indices = FxHashMap::default();
        let mut index = |name: &str, nodes: &mut Vec<Node>| {
            *indices.entry(name.to_owned()).or_insert_with(|| {
                nodes.push(Node::default());
                nodes.len() - 1
            })
        };
        for statement in &graph.list.list {
            match statement {
                Stmt::Node(it) => {
                    let index = index(&it.id.name, &mut nodes);
                    let node = &mut nodes[index];
                    node.label += attribute(&it.list, "label").trim_end();
                    node.caption += attribute(&it.list, "xlabel");
                    node.colour += attribute(&it.list, "color");
                    node.is_round |= attribute(&it.list, "shape") == "ellipse";
                }
                Stmt::Edge(it) if let [(to, _)] = &it.to[..] => {
                    let [from, to] = [&it.from, to].map(|end| index(&end.name, &mut nodes));
                    let child = &mut nodes[from.max(to)];
                    child.parent = Some(from.min(to));
                    child.edge = Edge {
                        label: attribute(&it.list, "label").to_owned(),
                        points_up: to < from,
                        is_dashed: attribute(&it.list, "style") == "dashed",
                    };
                }
                _ => {}
            }
        }
    }
    Ok(nodes)
}

fn attribute<'a>(list: &'a AttributeList, name: &str) -> &'a str {
    list.iter().find(|(key, _)| key == name).map_or("", |(_, value)| value)
}
