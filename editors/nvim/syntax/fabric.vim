if exists("b:current_syntax")
  finish
endif

syntax match treadleType "\<\u\k*"
syntax match treadleType "\k\@<!'\h\k*"
syntax region treadleString start=+"+ skip=+\\.+ end=+"\|$+
syntax keyword treadleKeyword if else match case val var lazy def type
syntax keyword treadleConstant true false
syntax keyword treadleType Int Boolean Unit
runtime syntax/treadle/scala.vim

let b:current_syntax = "fabric"
