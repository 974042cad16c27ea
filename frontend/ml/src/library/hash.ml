(* Hashing of any value, by the mixing steps of MurmurHash3. The numbers are
   the very ones that OCaml gives, since they decide the order in which a hash
   table is visited. *)

(* ---- Mixing words of 32 bits ---- *)

let low_32 (n : int) : int = n land 0xFFFF_FFFF

let rotate (word : int) (places : int) : int =
  (word lsl places) lor (word lsr (32 - places))

let mix (hash : int) (word : int) : int =
  let scrambled = rotate (low_32 (word * 0xcc9e2d51)) 15 * 0x1b873593 in
  low_32 (rotate (low_32 (hash lxor scrambled)) 13 * 5 + 0xe6546b64)

(* Lets every bit affect every other, and keeps 30 of them. *)
let finish (hash : int) : int =
  let hash = low_32 ((hash lxor (hash lsr 16)) * 0x85ebca6b) in
  let hash = low_32 ((hash lxor (hash lsr 13)) * 0xc2b2ae35) in
  (hash lxor (hash lsr 16)) land 0x3FFF_FFFF

(* ---- Mixing values without parts ---- *)

(* OCaml stores [n] as the 64 bits of [2 * n + 1], and folds these into 32. *)
let mix_int (hash : int) (n : int) : int =
  mix hash ((n asr 31) lxor (n asr 62) lxor (2 * n + 1))

(* Floats that [compare] finds equal must have the same hash. *)
let mix_float (hash : int) (x : float) : int =
  if x <> x then mix (mix hash 1) 0x7FF0_0000
  else if x = 0. then mix (mix hash 0) 0
  else mix (mix hash (Math.low x)) (Math.high x)

(* Four bytes make a word, lowest first. *)
let mix_text (hash : int) (text : bytes) : int =
  let length = Bytes.length text in
  let byte i = Char.code (Machine.byte text i) in
  let rec last_word i =
    if i = length then 0 else byte i lor (last_word (i + 1) lsl 8)
  in
  let rec mix_from i hash =
    if i + 4 <= length then
      let lower = byte i lor (byte (i + 1) lsl 8)
      and upper = byte (i + 2) lor (byte (i + 3) lsl 8) in
      mix_from (i + 4) (mix hash (lower lor (upper lsl 16)))
    else if i < length then mix hash (last_word i)
    else hash
  in
  mix_from 0 hash lxor low_32 length

(* The word that OCaml has before a block. *)
let mix_header (hash : int) (tag : int) (size : int) : int =
  mix hash ((size lsl 10) lor tag)

(* ---- Values with parts ---- *)

(* The values to visit, which are taken breadth first. *)
let waiting : unit array = Machine.repeat 256 ()

(* Stops after [meaningful] numbers and strings, or [total] values of any
   kind, so that a large or cyclic value takes no longer than a small one. *)
let mix_value (meaningful : int) (total : int) (seed : int) (root : 'a) : int =
  let hash = ref seed
  and wanted = ref meaningful
  and next = ref 0
  and count = ref 1 in
  Machine.set_field waiting 0 root;
  while !next < !count && !wanted > 0 do
    let value : unit = Machine.field waiting !next in
    incr next;
    if Machine.is_small value then begin
      hash := mix_int !hash (Machine.cast value);
      decr wanted
    end
    else if Machine.is_pair value then begin
      hash := mix_header !hash 0 2;
      if !count < total then begin
        Machine.set_field waiting !count (fst (Machine.cast value));
        incr count
      end;
      if !count < total then begin
        Machine.set_field waiting !count (snd (Machine.cast value));
        incr count
      end
    end
    else if Machine.is_text value then begin
      hash := mix_text !hash (Machine.cast value);
      decr wanted
    end
    else if Machine.is_float value then begin
      hash := mix_float !hash (Machine.cast value);
      decr wanted
    end
    else if Machine.arity value > 0 then decr wanted
    else if Machine.size value = 0 then hash := mix_header !hash 0 0
    else if Machine.holds_floats value then
      for i = 0 to min !wanted (Machine.size value) - 1 do
        hash := mix_float !hash (Machine.float_field value i);
        decr wanted
      done
    else begin
      hash := mix_header !hash (Machine.tag value) (Machine.size value);
      for i = 0 to min (total - !count) (Machine.size value) - 1 do
        Machine.set_field waiting !count (Machine.field value i);
        incr count
      done
    end
  done;
  (* What stayed in the array could never be collected. *)
  for i = 0 to !count - 1 do
    Machine.set_field waiting i 0
  done;
  !hash

let limited (meaningful : int) (total : int) (seed : int) (value : 'a) : int =
  let total = if total < 0 || total > 256 then 256 else total in
  finish (mix_value meaningful total (low_32 seed) value)

(* Whether this is a short tuple, record or array of small values. *)
let is_flat (value : 'a) : bool =
  let rec is_small_from i =
    i = Machine.size value
    || (Machine.is_small (Machine.field value i) && is_small_from (i + 1))
  in
  Machine.is_block value 0
  && Machine.size value > 0
  && Machine.size value <= 10
  && is_small_from 0

let mix_flat (seed : int) (block : 'a) : int =
  let hash = ref (mix_header seed 0 (Machine.size block)) in
  for i = 0 to Machine.size block - 1 do
    hash := mix_int !hash (Machine.field block i)
  done;
  !hash

(* The commonest keys need no queue. *)
let seeded (seed : int) (value : 'a) : int =
  let seed = low_32 seed in
  finish
    (if Machine.is_small value then mix_int seed (Machine.cast value)
     else if Machine.is_text value then mix_text seed (Machine.cast value)
     else if Machine.is_pair value
          && Machine.both_small (fst (Machine.cast value))
               (snd (Machine.cast value))
     then
       let first, second = Machine.cast value in
       mix_int (mix_int (mix_header seed 0 2) first) second
     else if is_flat value then mix_flat seed value
     else mix_value 10 100 seed value)
