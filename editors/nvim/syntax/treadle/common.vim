syntax match treadleNumber "\<\d\+\>"
syntax match treadleHole "???"

highlight default link treadleKeyword Keyword
highlight default link treadleConstant Constant
highlight default link treadleType Type
highlight default link treadleString String
highlight default link treadleNumber Number
highlight default link treadleHole Todo
highlight default link treadleComment Comment
