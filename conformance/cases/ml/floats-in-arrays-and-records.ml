(* oracle: OCaml 4.13.1, ocaml FILE *)
type point = { mutable x : float; y : float }
type 'a cell = { mutable held : 'a; weight : float }

let edges =
  [| 0.; -0.; 1e-19; 1.1e-19; 3.6e19; 3.7e19; 1e300; 5e-324; infinity; -1.5 |]

let show items =
  Array.iter (Printf.printf "%g ") items;
  print_newline ()

(* These do not know that their arrays hold floats. *)
let pair a b = [| a; b |]
let exchange items i j =
  let kept = items.(i) in
  items.(i) <- items.(j);
  items.(j) <- kept
let sum_of_two = function [| a; b |] -> a +. b | _ -> nan
let first_of = function [| a; _ |] -> Some a | _ -> None

let () =
  show edges;
  exchange edges 0 6;
  show (Array.map (fun x -> 1. /. x) edges);
  show (Array.append (Array.sub edges 5 3) (pair 1e200 2.));
  show (Array.append [||] (pair 1. 2.));
  show (Array.append (Array.sub edges 0 0) (pair 3. 4.));
  Array.blit edges 0 edges 1 5;
  Array.fill edges 8 2 1e-300;
  Array.sort compare edges;
  show edges;
  Printf.printf "%g %b\n" (sum_of_two (pair 1e100 1e100))
    (first_of (pair 1e100 0.) = Some 1e100);
  Printf.printf "%b %b %b %d %d\n"
    (Array.sub edges 0 0 = [||])
    (pair nan 1. = pair nan 1.)
    (pair 0. 1. = [| -0.; 1. |])
    (compare (pair nan 1.) (pair nan 2.))
    (compare (Array.make 0 1.) (Array.map float [||]));
  let p = { x = 1e300; y = -0. } and c = { held = 1e300; weight = 2. } in
  let q = { p with y = 4. } in
  for _ = 1 to 1000 do
    p.x <- p.x /. 4.;
    c.held <- c.held /. c.weight
  done;
  Printf.printf "%g %g %g %g %b\n" p.x p.y q.x c.held (p < q);
  let rec r = let _later () = r in { x = 1e-200; y = 2. } in
  Printf.printf "%g %g\n" r.x r.y
