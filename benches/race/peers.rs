//! The other compilers, and how each builds and runs its form of a program.

use std::fs;
use std::path::Path;
use std::process::Command;

use kleene_conformance::child::is_installed;

use crate::measure;

struct Peer {
    /// The extensions of our programs that it races against.
    extensions: &'static [&'static str],
    /// Whether it races the executable, and whether the VM.
    races: [bool; 2],
    /// The tool that must be installed.
    tool: &'static str,
    /// Its program is ours, or the twin with this extension.
    extension: &'static str,
    /// Shell commands, for a folder in which that program is `p.EXTENSION`. To `build`, `$1` is the
    /// folder that it came from.
    build: &'static str,
    run: &'static str,
}

/// Our logic programs end with a query, which a Prolog system does not answer by itself.
macro_rules! with_main {
    ($then:literal) => {
        concat!(
            "sed -i 's/^?- main\\./:- initialization((main, write(true), nl, halt))./' p.pl && ",
            $then
        )
    };
}

const NATIVE: [bool; 2] = [true, false];
const BYTECODE: [bool; 2] = [false, true];
const BOTH: [bool; 2] = [true, true];

#[rustfmt::skip]
const PEERS: &[Peer] = &[
    Peer { extensions: &["comm"], races: BOTH, tool: "gcc", extension: "c", build: "gcc -O2 p.c -o p", run: "./p" },
    Peer { extensions: &["s", "prf"], races: NATIVE, tool: "gcc", extension: "c", build: "gcc -O2 p.c -o p", run: "./p" },
    Peer { extensions: &["plam"], races: NATIVE, tool: "ghc", extension: "hs", build: "ghc -O2 -I\"$1\" p.hs -o p", run: "./p" },
    Peer { extensions: &["plam"], races: NATIVE, tool: "ghc", extension: "hs", build: "ghc -O2 -I\"$1\" -with-rtsopts=-A16m p.hs -o p", run: "./p" },
    Peer {
        extensions: &["scm"], races: NATIVE, tool: "scheme", extension: "scm",
        // A folder's `chez.ss` defines what its programs use of Racket and Chez lacks.
        build: concat!(
            "(cat \"$1/chez.ss\" || echo '(import (chezscheme))'; cat p.scm) > p.ss && ",
            "echo '(compile-program \"p.ss\")' | scheme -q --optimize-level 2"
        ),
        run: "scheme --program p.so",
    },
    Peer {
        extensions: &["scm"], races: BYTECODE, tool: "guile", extension: "scm",
        build: "guile -c '((@ (system base compile) compile-file) \"p.scm\" #:output-file \"p.go\")'",
        run: "env GUILE_JIT_THRESHOLD=-1 guile -c '(load-compiled \"p.go\")'",
    },
    Peer { extensions: &["ml"], races: NATIVE, tool: "ocamlopt", extension: "ml", build: "ocamlopt p.ml -o p", run: "./p" },
    Peer { extensions: &["ml"], races: BYTECODE, tool: "ocamlc", extension: "ml", build: "ocamlc p.ml -o p", run: "env OCAMLRUNPARAM=l=64M ./p" },
    Peer {
        extensions: &["pl"], races: NATIVE, tool: "gplc", extension: "pl",
        build: with_main!("gplc --no-top-level p.pl -o p"),
        run: "env GLOBALSZ=524288 LOCALSZ=262144 TRAILSZ=131072 ./p",
    },
    Peer {
        extensions: &["pl"], races: BOTH, tool: "swipl", extension: "pl",
        // A folder's `swi.prolog` comes before each of its programs.
        build: with_main!("(cat \"$1/swi.prolog\"; cat p.pl) > whole.pl"),
        run: "swipl -O whole.pl",
    },
];

/// Builds `program` under `scratch` with each of its peers that is installed, and gives the commands
/// that run the results. The peers are those of the VM if `bytecode`. What they include is in `home`.
pub(crate) fn prepare(
    program: &Path,
    home: &Path,
    arguments: &[&str],
    bytecode: bool,
    scratch: &Path,
) -> Result<Vec<Command>, String> {
    let suits = |peer: &Peer| {
        peer.races[usize::from(bytecode)]
            && peer
                .extensions
                .iter()
                .any(|&extension| program.extension() == Some(extension.as_ref()))
            && is_installed(peer.tool)
    };
    let mut commands = Vec::new();
    for (index, peer) in PEERS.iter().enumerate().filter(|(_, peer)| suits(peer)) {
        let folder = scratch.join(index.to_string());
        fs::create_dir_all(&folder)
            .and_then(|()| {
                fs::copy(
                    program.with_extension(peer.extension),
                    folder.join("p").with_extension(peer.extension),
                )
            })
            .map_err(|error| error.to_string())?;
        let shell = |script: &str| {
            let mut command = Command::new("sh");
            command.args(["-c", script, "sh"]).current_dir(&folder);
            command
        };
        measure::once(shell(peer.build).arg(home))?;
        commands.push_mut(shell(&format!("exec {} \"$@\"", peer.run))).args(arguments);
    }
    Ok(commands)
}
