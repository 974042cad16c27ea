(* cmd: run --echo {} *)
(* compare: words *)
(* oracle: OCaml 4.13.1, toplevel *)
module Shape = struct type t = Dot | Box of { side : int } type size = { wide : int; high : int } exception Flat of t end;;
Shape.(Dot, Box { side = 2 }, { wide = 1; high = 2 }, Flat Dot);;
module Hidden : sig type t val it : t end = struct type t = int let it = 1 end;;
[Hidden.it];;
[`Plain; `Pair (1, -2); `Deep (`Plain)];;
type chain = [ `End | `Link of int * chain ];;
(`Link (1, `Link (2, `Link (3, `Link (4, `Link (5, `End))))) : chain);;
(3l, Some (-4L), 9223372036854775807L, Bytes.of_string "ab", Either.Left 1);;
(Queue.Empty, Exit, Queue.create);;
let module Keys = Map.Make (Char) in Keys.(bindings (singleton 'k' 0x1.8p1));;
let scale ?(by = 2) ~x () = by * x;;
scale ~x:3;;
