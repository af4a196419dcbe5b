package PACKAGE

// Answers `treadle compare`. Save it as Driver.scala, beside your Implementation.scala.
object Driver {
  def main(args: Array[String]): Unit =
    scala.io.Source.stdin.getLines().foreach { text =>
      // The line break ends any line that your own code has left open.
      println("\n=> " + answer(text).replace('\n', ' '))
      Console.flush()
    }

  def answer(text: String): String =
    ANSWER

  // Only the course's `error` counts as an error. Any other exception is a wrong answer.
  def stage[A](error: String, work: => A)(next: A => String): String =
    scala.util.Try(work) match {
      case scala.util.Success(result) => next(result)
      case scala.util.Failure(thrown) =>
        if (thrown.getClass.getName.endsWith("PLError")) error else "threw " + thrown.toString
    }
}
