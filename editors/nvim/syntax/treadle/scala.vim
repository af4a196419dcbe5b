runtime syntax/treadle/common.vim
syntax match treadleComment "//.*" contains=@Spell
syntax region treadleComment start="/\*" end="\*/" contains=@Spell
