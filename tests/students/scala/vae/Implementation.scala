package kuplrg

import Expr.*

/** VAE's functions, on the trees of STFAE's parser. */
object Implementation:
  def eval(text: String): String = interp(Expr(text), Map.empty).toString

  def interp(expr: Expr, scope: Map[String, BigInt]): BigInt = expr match
    case Literal(number)           => number
    case Name(name)                => scope.getOrElse(name, throw PLError(s"free identifier: $name"))
    case Binary("+", left, right)  => interp(left, scope) + interp(right, scope)
    case Binary(_, left, right)    => interp(left, scope) * interp(right, scope)
    case Let(name, _, value, body) => interp(body, scope + (name -> interp(value, scope)))
    case _                         => throw PLError("parse error")

  /** Each occurrence of a name, with whether it binds and whether the name is in scope there. */
  private def occurrences(expr: Expr, scope: Set[String]): Set[(String, Boolean, Boolean)] = expr match
    case Name(name)             => Set((name, false, scope(name)))
    case Binary(_, left, right) => occurrences(left, scope) ++ occurrences(right, scope)
    case Let(name, _, value, body) =>
      occurrences(value, scope) ++ occurrences(body, scope + name) + ((name, true, scope(name)))
    case _ => Set.empty

  def freeIds(expr: Expr): Set[String] = occurrences(expr, Set.empty).collect { case (name, false, false) => name }
  def bindingIds(expr: Expr): Set[String] = occurrences(expr, Set.empty).collect { case (name, true, _) => name }
  def boundIds(expr: Expr): Set[String] = occurrences(expr, Set.empty).collect { case (name, false, true) => name }
  def shadowedIds(expr: Expr): Set[String] = occurrences(expr, Set.empty).collect { case (name, true, true) => name }
