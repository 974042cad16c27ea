(* The names of files, as Unix has them. *)

let current_dir_name : string = "."

let parent_dir_name : string = ".."

let dir_sep : string = "/"

let null : string = "/dev/null"

(* ---- Folders ---- *)

let concat (folder : string) (name : string) : string =
  if folder = "" || String.ends_with ~suffix:"/" folder then folder ^ name
  else folder ^ "/" ^ name

let is_relative (path : string) : bool = path = "" || path.[0] <> '/'

let is_implicit (path : string) : bool =
  is_relative path
  && not (String.starts_with ~prefix:"./" path)
  && not (String.starts_with ~prefix:"../" path)

open struct
  (* These two move back from [stop], over slashes or over all else. *)
  let rec before_slashes (path : string) (stop : int) : int =
    if stop > 0 && path.[stop - 1] = '/' then before_slashes path (stop - 1)
    else stop

  let rec before_name (path : string) (stop : int) : int =
    if stop > 0 && path.[stop - 1] <> '/' then before_name path (stop - 1)
    else stop
end

let basename (path : string) : string =
  let stop = before_slashes path (String.length path) in
  let start = before_name path stop in
  if path = "" then current_dir_name
  else if stop = 0 then dir_sep
  else String.sub path start (stop - start)

let dirname (path : string) : string =
  let start = before_name path (before_slashes path (String.length path)) in
  match before_slashes path start with
  | 0 -> if is_relative path then current_dir_name else dir_sep
  | stop -> String.sub path 0 stop

(* ---- Endings ---- *)

let check_suffix (path : string) (suffix : string) : bool =
  String.ends_with ~suffix path

let chop_suffix (path : string) (suffix : string) : string =
  let kept = String.length path - String.length suffix in
  if kept < 0 then invalid_arg "Filename.chop_suffix"
  else String.sub path 0 kept

let chop_suffix_opt ~(suffix : string) (path : string) : string option =
  if check_suffix path suffix then Some (chop_suffix path suffix) else None

(* From the last dot on. The dots that begin a name start no extension. *)
let extension (path : string) : string =
  let length = String.length path in
  let start = before_name path length in
  let is_dot character = character = '.' in
  match String.rindex_opt path '.' with
  | Some dot
    when dot > start
      && not (String.for_all is_dot (String.sub path start (dot - start))) ->
    String.sub path dot (length - dot)
  | _ -> ""

let remove_extension (path : string) : string =
  chop_suffix path (extension path)

let chop_extension (path : string) : string =
  if extension path = "" then invalid_arg "Filename.chop_extension"
  else remove_extension path

(* The text as one word for a shell. *)
let quote (text : string) : string =
  "'" ^ String.concat "'\\''" (String.split_on_char '\'' text) ^ "'"

(* ---- Temporary files ---- *)

let temp_dir_name : string =
  Option.value (Sys.getenv_opt "TMPDIR") ~default:"/tmp"

open struct
  let chosen_folder : string ref = ref temp_dir_name

  (* Tries new names until [create] succeeds, or fails for another reason than
     that the name is taken. *)
  let rec with_new_name (create : string -> 'a) (folder : string)
      (prefix : string) (suffix : string) : string * 'a =
    let digit _ = "0123456789abcdef".[Machine.entropy () land 15] in
    let path = concat folder (prefix ^ String.init 6 digit ^ suffix) in
    try (path, create path) with
    | Sys_error _ when Sys.file_exists path ->
      with_new_name create folder prefix suffix
end

let get_temp_dir_name (() : unit) : string = !chosen_folder

let set_temp_dir_name (folder : string) : unit = chosen_folder := folder

let open_temp_file ?(mode : open_flag list = [Open_text]) ?(perms : int = 0o600)
    ?(temp_dir : string = !chosen_folder) (prefix : string) (suffix : string) :
  string * out_channel =
  let flags = Open_wronly :: Open_creat :: Open_excl :: mode in
  with_new_name (open_out_gen flags perms) temp_dir prefix suffix

let temp_file ?(temp_dir : string = !chosen_folder) (prefix : string)
    (suffix : string) : string =
  let path, channel = open_temp_file ~temp_dir prefix suffix in
  close_out channel;
  path

let temp_dir ?(temp_dir : string = !chosen_folder) ?(perms : int = 0o700)
    (prefix : string) (suffix : string) : string =
  fst (with_new_name (fun path -> Sys.mkdir path perms) temp_dir prefix suffix)
