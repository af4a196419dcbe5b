// Stand-ins with the courses' signatures, for compiling and running the drivers. They know only a few programs.

package cs320 {
  class PLError(message: String) extends Exception(message)

  object Typed {
    class Expr(val text: String)
    class Type(val name: String)
    object Expr {
      def apply(text: String): Expr = if (text == "(") throw new PLError("parsing") else new Expr(text)
    }
    def showType(ty: Type): String = ty.name
    def erase(expr: Expr): Untyped.Expr = new Untyped.Expr(expr.text)
  }

  object Untyped {
    class Expr(val text: String)
    class Value(val number: BigInt)
    def showValue(value: Value): String = value.number.toString
  }

  object Implementation {
    def typeCheck(expr: Typed.Expr): Typed.Type =
      if (expr.text == "y") throw new PLError("free") else new Typed.Type("Int")

    def interp(expr: Untyped.Expr): Untyped.Value = new Untyped.Value(BigInt(run(expr.text)))

    def run(text: String): String = {
      print("a student's trace, with no line end")
      if (text == "1 / 0") throw new PLError("zero") else if (text.forall(_.isDigit)) text else ???
    }
  }
}

package kuplrg {
  class PLError(message: String) extends Exception(message)

  object Implementation {
    def eval(text: String): String = text match {
      case "y" => throw new PLError("free")
      case "exit" => "ERROR: Bot"
      case _ => if (text.forall(_.isDigit)) text + ": Number" else ???
    }
  }
}
