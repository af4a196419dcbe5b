package cs320

class Spec extends SpecBase {
  val run = Implementation.run _

  test(run("(7 / 2, -7 % 2)"), "(3, -1)")
  testExc(run("Nil.head"), "")

  val countdown = """
    |def from(n) = if (n == 0) Nil else n :: from(n - 1);
    |from(2)
  """.stripMargin
  test(run(countdown), "(2 :: (1 :: Nil))")
}
