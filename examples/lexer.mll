(* An ocamllex scanner with nested comments, and a slip that ocamllex passes in silence:
   in `comment`, the rule that counts lines stands below the one for any character. *)
{
type token = NAME of string | NUMBER of int | LET | EOF
}

let digit = ['0'-'9']
let letter = ['A'-'Z' 'a'-'z']

rule token = parse
  | [' ' '\t' '\r']+                { token lexbuf }
  | '\n'                            { Lexing.new_line lexbuf; token lexbuf }
  | "let"                           { LET }
  | letter (letter | digit)* as s   { NAME s }
  | digit+ as n                     { NUMBER (int_of_string n) }
  | "(*"                            { comment 1 lexbuf; token lexbuf }
  | eof                             { EOF }
  | _ as c                          { failwith (Printf.sprintf "stray %C" c) }

and comment depth = parse
  | "(*"                            { comment (depth + 1) lexbuf }
  | "*)"                            { if depth > 1 then comment (depth - 1) lexbuf }
  | eof                             { failwith "unclosed comment" }
  | _                               { comment depth lexbuf }
  | '\n'                            { Lexing.new_line lexbuf; comment depth lexbuf }
