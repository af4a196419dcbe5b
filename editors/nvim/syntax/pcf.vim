if exists("b:current_syntax")
  finish
endif

syntax keyword treadleKeyword ifz case match let in end is abort eval step val fn fix
syntax keyword treadleConstant z s inl inr
syntax keyword treadleType nat unit void
runtime syntax/treadle/ml.vim

let b:current_syntax = "pcf"
