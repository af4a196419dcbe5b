if exists("b:current_syntax")
  finish
endif

syntax iskeyword @,48-57,_,'
syntax match treadleType "\<\u\k*"
syntax match treadleType "\k\@<!'\h\k*"
syntax region treadleString start=+"+ skip=+\\.+ end=+"\|$+
syntax keyword treadleKeyword if then else case of let in end andalso orelse val fun fn and type datatype
syntax keyword treadleConstant True False
syntax keyword treadleType Integer String Bool Unit
runtime syntax/treadle/ml.vim

let b:current_syntax = "langf"
