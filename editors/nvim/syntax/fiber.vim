if exists("b:current_syntax")
  finish
endif

syntax keyword treadleKeyword if else val def
syntax keyword treadleConstant true false Nil
syntax keyword treadleType Int Boolean Tuple List Function
runtime syntax/treadle/scala.vim

let b:current_syntax = "fiber"
