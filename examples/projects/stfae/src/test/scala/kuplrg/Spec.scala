package kuplrg

import Implementation.*

class Spec extends SpecBase {
  test(eval("{side = 4}.side * 2"), "8: Number")
  test(eval("1 + exit"), "ERROR: Number")
  testExc(eval("{side = 4}.width"))

  val door = """
    val area = (box: {width: Number, height: Number}) => box.width * box.height;
    area({width = 2, height = 5, hinges = 3})
  """
  test(eval(door), "10: Number", weight = 2)
}
