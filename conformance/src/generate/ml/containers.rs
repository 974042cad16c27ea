//! Values that pass through the library's containers. Their keys are printed in the order in which they are visited.

use super::{Program, Type};

pub(super) const PRELUDE: &str = "\
let scattered count n = List.init count (fun i -> (n land 1023 + i * i * 37) mod 101 - 20)
";

impl Program<'_> {
    pub(super) fn through_container(&mut self, ty: &Type, depth: usize) -> String {
        let (first, second) = (self.expr(ty, depth), self.expr(ty, 0));
        let (count, seed) = (self.choices.pick(&[1, 3, 9, 40]), self.expr(&Type::Int, 0));
        let use_of_keys = match self.choices.below(6) {
            0 => {
                "let module M = Map.Make (Int) in \
                  let m = List.fold_left (fun m k -> M.add k a m) M.empty keys in \
                  let m = M.add 7 b (M.filter (fun k _ -> say k <> 3) (M.remove 0 m)) in snd (M.max_binding m)"
            }
            1 => {
                "let module S = Set.Make (struct type t = int let compare x y = compare y x end) in \
                  let s = S.of_list keys in let t = S.map (fun k -> k * 2) s in \
                  S.iter (fun k -> ignore (say k)) (S.diff (S.union s t) (S.inter s t)); if S.subset t s then a else b"
            }
            2 => {
                "let t = Hashtbl.create 1 in List.iter (fun k -> Hashtbl.add t k a) keys; \
                  Hashtbl.remove t 1; Hashtbl.replace t 2 b; Hashtbl.fold (fun k v _ -> ignore (say k); v) t a"
            }
            3 => {
                "let t = Hashtbl.create 8 in \
                  List.iter (fun k -> Hashtbl.replace t (string_of_int k, [float k], Tip k) b) keys; \
                  Hashtbl.fold (fun (k, _, _) v _ -> print_string k; v) t a"
            }
            4 => {
                "let q = Queue.create () and s = Stack.create () in \
                  List.iter (fun k -> Queue.add (if k land 1 = 0 then a else b) q) keys; \
                  Queue.iter (fun x -> Stack.push x s) q; Stack.pop s"
            }
            _ => {
                "let buffer = Buffer.create 1 in \
                  List.to_seq keys |> Seq.map say |> Seq.iter (Printf.bprintf buffer \"%+04d,\"); \
                  print_string (Buffer.contents buffer); if Buffer.length buffer > 20 then a else b"
            }
        };
        format!(
            "let a = {first} and b = {second} and keys = scattered {count} {seed} in {use_of_keys}"
        )
    }
}
