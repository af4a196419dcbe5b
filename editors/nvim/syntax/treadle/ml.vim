runtime syntax/treadle/common.vim
syntax region treadleComment start="(\*" end="\*)" contains=treadleComment,@Spell
