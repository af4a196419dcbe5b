package cs320

class Spec extends SpecBase {
  test(check("(n: Int) => n < 10"), "(Int => Boolean)")
  test(check("if (1) 2 else 3"), "Type error")

  test(interp("6 * 14"), "84")
  testExc(interp("val none = 0; 6 / none"), "")

  test(lib("""
    def sum(numbers: List[Int]): Int = numbers match {
      case Nil => 0
      case Cons(first, rest) => first + sum(rest)
    };
    val digits = List3[Int](1, 2, 3);
    val squares = listMap[Int, Int](digits, (n: Int) => n * n);
    val word = "ten"<STRP, EOS>;
    sum(squares) + 10 + (3 * listLength[Int](word)) / 3
  """), "Type: Int, Value: 27")
}
