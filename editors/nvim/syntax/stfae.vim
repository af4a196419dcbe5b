if exists("b:current_syntax")
  finish
endif

syntax keyword treadleKeyword exit val
syntax keyword treadleType Number Top Bot
runtime syntax/treadle/scala.vim

let b:current_syntax = "stfae"
