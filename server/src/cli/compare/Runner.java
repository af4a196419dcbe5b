import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.PrintStream;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;

/**
 * Answers `treadle compare` with a student's classes. It calls them by reflection, so it needs no
 * Scala compiler and no change to the project. It keeps to Java 8.
 *
 * <p>Its arguments are `NAME=VALUE` for each field of `EntryPoints`, in entry_points.rs. It reads
 * `load`, `static PROGRAM`, `dynamic PROGRAM`, and a function's name with a program.
 */
public final class Runner {
  /** Far more than a generated program needs, and small enough for an endless recursion to end soon. */
  private static final long STACK_BYTES = 2 << 20;
  private static final String STUDENT_FILE = "Implementation.scala";
  /** In a stack overflow, the frames nearest the top show the recursion. */
  private static final int TOP_FRAMES = 300;
  private static final int MESSAGE_LENGTH = 300;

  private final Map<String, String> entry = new HashMap<>();
  private final String coursePackage;
  private final Map<String, Object> objects = new HashMap<>();
  private final Map<String, Method> methods = new HashMap<>();
  /** Both stages are asked about one program in turn, and parsing is the slowest part. */
  private String lastText;
  private Object lastTree;

  private Runner(String[] arguments) {
    for (String argument : arguments) {
      String[] pair = argument.split("=", 2);
      entry.put(pair[0], pair[1]);
    }
    this.coursePackage = entry.get("package") + ".";
  }

  public static void main(String[] arguments) {
    BufferedReader questions = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    PrintStream answers = System.out;
    // What the student's code prints must not pass for an answer, nor what it reads eat a question.
    System.setIn(new ByteArrayInputStream(new byte[0]));
    System.setOut(new PrintStream(new OutputStream() {
      @Override
      public void write(int ignored) {}

      @Override
      public void write(byte[] ignored, int start, int length) {}
    }));
    new Thread(null, () -> new Runner(arguments).serve(questions, answers), "interpreter", STACK_BYTES).start();
  }

  private void serve(BufferedReader questions, PrintStream answers) {
    questions.lines().forEach(question -> {
      byte[] line = ("=> " + answer(question).replaceAll("[\r\n]+", " ") + "\n").getBytes(StandardCharsets.UTF_8);
      answers.write(line, 0, line.length);
      answers.flush();
    });
    // The student's code may have started threads of its own.
    Runtime.getRuntime().halt(0);
  }

  private String answer(String question) {
    boolean isStatic = question.startsWith("static ");
    try {
      if (question.equals("load")) {
        courseObject("Implementation");
        parse("0");
        return "loaded";
      }
      Object tree;
      try {
        tree = parse(question.substring(question.indexOf(' ') + 1));
      } catch (Exception refusal) {
        return "refused-by-the-parser";
      }
      if (!isStatic && !question.startsWith("dynamic ")) {
        return resultOf(question.substring(0, question.indexOf(' ')), tree);
      }
      if (!isStatic && !entry.get("evaluators").isEmpty()) {
        return answerOfEach(lastText);
      }
      return isStatic ? typeOf(tree) : valueOf(tree);
    } catch (Throwable thrown) {
      return failure(thrown, isStatic);
    }
  }

  private String failure(Throwable thrown, boolean isStatic) {
    // Only the course's `error` is an error of the language. Anything else is a wrong answer.
    if (thrown.getClass().getName().matches(".*[.$]PLError")) {
      String message = is("reportsMessages") ? ": " + shortened(thrown.getMessage()) : "";
      return isStatic ? "static-error" : "runtime-error" + message;
    }
    return describe(thrown instanceof ExceptionInInitializerError ? thrown.getCause() : thrown);
  }

  /** The evaluators' common answer, or else `evalK gives 1, while evalCPS gives 2`. */
  private String answerOfEach(String text) {
    Set<String> answers = new HashSet<>();
    StringJoiner each = new StringJoiner(", while ");
    for (String name : entry.get("evaluators").split(",")) {
      String answer;
      try {
        answer = (String) call(courseObject("Implementation"), name, text);
      } catch (Throwable thrown) {
        answer = failure(thrown, false);
      }
      answers.add(answer);
      each.add(name + " gives " + answer);
    }
    return answers.size() == 1 ? answers.iterator().next() : each.toString();
  }

  /** Of another function than the checker and the usual evaluator, as Scala would write it. */
  private String resultOf(String function, Object tree) throws Throwable {
    boolean takesTree = Arrays.asList(entry.get("treeFunctions").split(",")).contains(function);
    Object result = call(courseObject("Implementation"), function, takesTree ? tree : lastText);
    if (result instanceof String || result instanceof Number) {
      return result.toString();
    }
    String[] names = ((String) call(result, "mkString", ",")).split(",");
    Arrays.sort(names);
    return names[0].isEmpty() ? "Set()" : "Set(\"" + String.join("\", \"", names) + "\")";
  }

  private Object parse(String text) throws Throwable {
    if (!text.equals(lastText)) {
      lastTree = call(courseObject(entry.get("parser").replace('.', '$')), "apply", text);
      lastText = text;
    }
    return lastTree;
  }

  private String typeOf(Object tree) throws Throwable {
    return (String) apply("typePrinter", callStudent("typeCheck", tree));
  }

  private String valueOf(Object tree) throws Throwable {
    return (String) apply("valuePrinter", callStudent("interp", apply("eraser", tree)));
  }

  private Object callStudent(String name, Object tree) throws Throwable {
    Object student = courseObject("Implementation");
    if (name.equals("typeCheck") && is("takesSolution")) {
      return call(student, "toScheme", call(student, name, tree, emptyMap(), emptyMap()));
    }
    if (name.equals("typeCheck") && is("hasTypeEnv")) {
      return call(student, name, tree, emptyTypeEnv());
    }
    return is("takesEnvironment") ? call(student, name, tree, emptyMap()) : call(student, name, tree);
  }

  /** Scala's `TypeEnv()`, which fills in a default for each field. */
  private Object emptyTypeEnv() throws Throwable {
    Object companion = courseObject("TypeEnv");
    Object[] fields = new Object[Class.forName(coursePackage + "TypeEnv").getConstructors()[0].getParameterCount()];
    for (int n = 0; n < fields.length; n++) {
      fields[n] = call(companion, "$lessinit$greater$default$" + (n + 1));
    }
    return call(companion, "apply", fields);
  }

  /** The entry point is `Object.function` or `.method`, or is empty if the project has none. */
  private Object apply(String role, Object argument) throws Throwable {
    String name = entry.get(role);
    int dot = name.indexOf('.');
    if (dot < 0) {
      return argument;
    }
    String member = name.substring(dot + 1);
    return dot == 0 ? call(argument, member) : call(courseObject(name.substring(0, dot)), member, argument);
  }

  private boolean is(String fact) {
    return Boolean.parseBoolean(entry.get(fact));
  }

  private Object emptyMap() throws Throwable {
    return call(scalaObject("scala.collection.immutable.Map"), "empty");
  }

  private Object courseObject(String name) throws ReflectiveOperationException {
    return scalaObject(coursePackage + name);
  }

  private Object scalaObject(String name) throws ReflectiveOperationException {
    if (!objects.containsKey(name)) {
      objects.put(name, Class.forName(name + "$").getField("MODULE$").get(null));
    }
    return objects.get(name);
  }

  private Object call(Object target, String name, Object... arguments) throws Throwable {
    String key = target.getClass().getName() + "." + name;
    if (!methods.containsKey(key)) {
      methods.put(key, findMethod(target, name, arguments));
    }
    try {
      return methods.get(key).invoke(target, arguments);
    } catch (InvocationTargetException wrapper) {
      throw wrapper.getCause();
    }
  }

  /** Students overload `interp` and `typeCheck`, so the name is not enough. */
  private static Method findMethod(Object target, String name, Object[] arguments) throws NoSuchMethodException {
    for (Method method : target.getClass().getMethods()) {
      Class<?>[] parameters = method.getParameterTypes();
      boolean fits = method.getName().equals(name) && parameters.length == arguments.length;
      for (int n = 0; fits && n < parameters.length; n++) {
        fits = arguments[n] == null || parameters[n].isInstance(arguments[n]);
      }
      if (fits) {
        // The class of an enum's case need not be public.
        method.setAccessible(true);
        return method;
      }
    }
    throw new NoSuchMethodException(target.getClass().getName() + "." + name);
  }

  private String describe(Throwable thrown) {
    String message;
    try {
      message = thrown.getMessage();
    } catch (StackOverflowError endless) {
      // A MatchError prints its value, and a recursive closure holds itself.
      message = null;
    }
    StackTraceElement frame = blamedFrame(thrown);
    return "threw " + thrown.getClass().getName()
        + (message == null ? "" : ": " + shortened(message))
        + (frame == null ? "" : " at " + frame.getFileName() + ":" + frame.getLineNumber());
  }

  private static String shortened(String message) {
    boolean isLong = message != null && message.length() > MESSAGE_LENGTH;
    return isLong ? message.substring(0, MESSAGE_LENGTH) + "..." : message;
  }

  /** The innermost frame of the student's file, or else of the project. */
  private StackTraceElement blamedFrame(Throwable thrown) {
    StackTraceElement[] frames = thrown.getStackTrace();
    StackTraceElement recursion = thrown instanceof StackOverflowError ? recursiveFrame(frames) : null;
    if (recursion != null) {
      return recursion;
    }
    StackTraceElement ofProject = null;
    for (StackTraceElement frame : frames) {
      if (isStudents(frame)) {
        return frame;
      }
      if (ofProject == null && frame.getClassName().startsWith(coursePackage) && frame.getLineNumber() > 0) {
        ofProject = frame;
      }
    }
    return ofProject;
  }

  /**
   * The stack may overflow anywhere in a cycle of calls. So that one fault always has one line, this
   * takes the last line in the file among those that the cycle goes through.
   */
  private static StackTraceElement recursiveFrame(StackTraceElement[] frames) {
    Map<Integer, Integer> visits = new HashMap<>();
    StackTraceElement last = null;
    for (int n = 0; n < Math.min(frames.length, TOP_FRAMES); n++) {
      StackTraceElement frame = frames[n];
      boolean repeats = isStudents(frame) && visits.merge(frame.getLineNumber(), 1, Integer::sum) > 2;
      if (repeats && (last == null || frame.getLineNumber() > last.getLineNumber())) {
        last = frame;
      }
    }
    return last;
  }

  private static boolean isStudents(StackTraceElement frame) {
    return STUDENT_FILE.equals(frame.getFileName()) && frame.getLineNumber() > 0;
  }
}
