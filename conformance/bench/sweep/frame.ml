(* A probe is an integer expression. It may use the round [i] and these. *)

type tree = Leaf | Node of tree * int * tree
type shape = Dot | Line of int | Box of int * int | Named of string
type point = { x : float; y : float }
type body = { mutable place : float; mutable speed : float }
type account = { owner : string; mutable balance : float; mutable uses : int }

exception Found of int

let ints = List.init 20 (fun k -> k * 7 mod 20)
let twin = List.init 20 (fun k -> k * 7 mod 20)
let nested = [ints; twin; ints]
let pairs = List.map (fun k -> (k, k * k)) ints
let words = String.split_on_char ' ' "the quick brown fox jumps over a lazy dog"
let glossary = List.map (fun word -> (word, String.length word)) words
let word_array = Array.of_list words
let sentence = String.concat " " words
let sentence_twin = String.concat " " words
let padded = "  " ^ sentence ^ "\n"
let numerals = [| "7"; "-12345"; "987654321"; "42" |]
let decimals = [| "7.5"; "-0.001"; "1e10"; "3.14159" |]
let cells = Array.of_list ints
let spare = Array.make 20 0
let large = Array.init 5000 (fun k -> k)
let reals = Array.init 20 (fun k -> float k +. 0.5)
let huge = Array.init 20 (fun k -> 1e30 *. float (k + 1))
let grid = Array.make_matrix 8 8 1.5
let shapes = [| Dot; Line 3; Box (2, 5); Named "ring" |]
let points = Array.init 4 (fun k -> { x = float k; y = 0.5 })
let bodies = Array.init 4 (fun k -> { place = float k; speed = 0.25 })
let account = { owner = "ada"; balance = 0.; uses = 0 }
let counter = ref 0
let total = ref 0.
let latest = ref ints
let forced = lazy (List.length ints)
let functions = [| (fun n -> n + 1); (fun n -> n * 2); abs; succ |]

let rec insert key = function
  | Leaf -> Node (Leaf, key, Leaf)
  | Node (left, other, right) when key < other ->
    Node (insert key left, other, right)
  | Node (left, other, right) -> Node (left, other, insert key right)

let tree = List.fold_right insert ints Leaf
let tree_twin = List.fold_right insert twin Leaf

let rec size = function
  | Leaf -> 0
  | Node (left, _, right) -> size left + 1 + size right

let rec raise_from depth =
  if depth = 0 then raise Not_found else 1 + raise_from (depth - 1)

let rec gcd (a, b) = if b = 0 then a else gcd (b, a mod b)

let rec fibonacci n =
  if n = 0 then (0, 1)
  else
    let a, b = fibonacci (n - 1) in
    (b, a + b)

let rec power x n = if n = 0 then 1. else x *. power x (n - 1)

let rec halve x steps = if x < 1. then steps else halve (x /. 2.) (steps + 1)

let rec is_even n = n = 0 || is_odd (n - 1)
and is_odd n = n <> 0 && is_even (n - 1)

let rec add3 a b c = if a < 0 then add3 (-a) b c else a + b + c

module Int_map = Map.Make (Int)
module String_map = Map.Make (String)
module Int_set = Set.Make (Int)

let hundred = List.init 100 (fun k -> (k * 37 mod 100, k))
let table = Hashtbl.of_seq (List.to_seq hundred)
let word_table = Hashtbl.of_seq (List.to_seq glossary)
let pair_table = Hashtbl.of_seq (Seq.map (fun pair -> (pair, 1)) (List.to_seq pairs))
let map = Int_map.of_seq (List.to_seq hundred)
let word_map = String_map.of_seq (List.to_seq glossary)
let set = Int_set.of_list (List.map fst hundred)
let thirds = Int_set.of_list (List.init 50 (fun k -> 3 * k))
let buffer = Buffer.create 16
let queue = Queue.of_seq (List.to_seq ints)
let stack = Stack.of_seq (List.to_seq ints)

let bit truth = if truth then 1 else 0

let () =
  let sum = ref 0 in
  for i = 1 to ROUNDS do
    sum := (!sum + (PROBE)) land 0xFFFFFFF
  done;
  Printf.printf "%d\n" !sum
