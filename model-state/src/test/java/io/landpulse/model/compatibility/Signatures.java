package io.landpulse.model.compatibility;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Describes what a program outside the project can rely on in a type, as one line for each fact. A
 * compatible change only adds lines, and adds none that says {@link #MUST_IMPLEMENT}.
 */
public final class Signatures {
  static final String MUST_IMPLEMENT = " must-implement ";

  private static final Pattern API_CLASS =
      Pattern.compile("io/landpulse/(schemas|model/engine)/[^/-]+\\.class");
  private static final Pattern OWN_TYPE = Pattern.compile("io\\.landpulse\\.[\\w.$]+");

  private Signatures() {}

  /**
   * Prints the listing of a release, from the paths of its jars, which must also be on the class
   * path. The listing takes in the types of other packages that the API's signatures name.
   */
  public static void main(String[] jars) throws IOException, ClassNotFoundException {
    Deque<String> waiting = new ArrayDeque<>();
    for (String path : jars) {
      try (JarFile jar = new JarFile(path)) {
        jar.stream()
            .map(JarEntry::getName)
            .filter(API_CLASS.asMatchPredicate())
            .forEach(name -> waiting.add(name.replace(".class", "").replace('/', '.')));
      }
    }
    Set<String> seen = new TreeSet<>();
    SortedSet<String> listing = new TreeSet<>();
    while (!waiting.isEmpty()) {
      String name = waiting.remove();
      if (seen.add(name)) {
        for (String line : of(Class.forName(name))) {
          listing.add(line);
          OWN_TYPE.matcher(line).results().map(MatchResult::group).forEach(waiting::add);
        }
      }
    }
    listing.forEach(System.out::println);
  }

  /** The facts about a type, each after its name. A type that programs cannot see has none. */
  static List<String> of(Class<?> type) {
    if (!isVisible(type)) {
      return List.of();
    }
    List<String> facts = new ArrayList<>();
    facts.add(type.isInterface() ? " is an interface" : " is a class");
    boolean extensible = isExtensible(type);
    if (extensible) {
      facts.add(" can be extended");
    }
    supertypes(type)
        .filter(parent -> parent != type && parent != Object.class && isVisible(parent))
        .filter(parent -> !parent.getPackageName().equals("java.lang.constant"))
        .forEach(parent -> facts.add(" is-a " + parent.getName()));
    for (Constructor<?> constructor : type.getDeclaredConstructors()) {
      if (isVisible(constructor.getModifiers())) {
        String use = Modifier.isAbstract(type.getModifiers()) ? "super" : "new";
        facts.add(" has " + access(constructor) + use + parameters(constructor));
      }
    }
    for (Field field : members(type, Class::getDeclaredFields)) {
      String declared = field.getGenericType().getTypeName() + " " + field.getName();
      facts.add(" has " + access(field) + declared);
      if (!Modifier.isFinal(field.getModifiers())) {
        facts.add(" can assign " + declared);
      }
    }
    for (Method method : members(type, Class::getDeclaredMethods)) {
      if (!isDeclaredByObject(method)) {
        facts.add(" has " + access(method) + signature(method));
        if (extensible && (method.getModifiers() & (Modifier.FINAL | Modifier.STATIC)) == 0) {
          facts.add(" can override " + signature(method));
        }
      }
    }
    if (extensible) {
      Stream.concat(Stream.of(type.getMethods()), Stream.of(type.getDeclaredMethods()))
          .filter(method -> Modifier.isAbstract(method.getModifiers()))
          .forEach(method -> facts.add(MUST_IMPLEMENT + signature(method)));
    }
    return facts.stream().distinct().map(fact -> type.getName() + fact).toList();
  }

  /** The visible members that a type declares, or inherits from the project's own types. */
  private static <M extends Member> List<M> members(
      Class<?> type, Function<Class<?>, M[]> declared) {
    return supertypes(type)
        .filter(owner -> !owner.getName().startsWith("java."))
        .flatMap(owner -> Arrays.stream(declared.apply(owner)))
        .filter(member -> isVisible(member.getModifiers()) && !member.isSynthetic())
        .toList();
  }

  /** The type itself, and everything that it extends or implements. */
  private static Stream<Class<?>> supertypes(Class<?> type) {
    Stream<Class<?>> parents =
        Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()));
    return Stream.concat(Stream.of(type), parents.flatMap(Signatures::supertypes));
  }

  private static boolean isVisible(Class<?> type) {
    Class<?> outer = type.getEnclosingClass();
    return isVisible(type.getModifiers()) && (outer == null || isVisible(outer));
  }

  private static boolean isVisible(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }

  private static boolean isExtensible(Class<?> type) {
    if (type.isSealed() || Modifier.isFinal(type.getModifiers())) {
      return false;
    }
    return type.isInterface()
        || Stream.of(type.getDeclaredConstructors()).anyMatch(c -> isVisible(c.getModifiers()));
  }

  private static boolean isDeclaredByObject(Method method) {
    return Stream.of(Object.class.getMethods())
        .anyMatch(
            inherited ->
                inherited.getName().equals(method.getName())
                    && Arrays.equals(inherited.getParameterTypes(), method.getParameterTypes()));
  }

  private static String access(Member member) {
    return (Modifier.isProtected(member.getModifiers()) ? "protected " : "")
        + (Modifier.isStatic(member.getModifiers()) ? "static " : "");
  }

  private static String signature(Method method) {
    return method.getGenericReturnType().getTypeName()
        + " "
        + method.getName()
        + parameters(method);
  }

  /** Checked exceptions count, since a caller stops compiling when one is added or removed. */
  private static String parameters(Executable executable) {
    String types =
        Stream.of(executable.getGenericParameterTypes())
            .map(Type::getTypeName)
            .collect(joining(", ", "(", executable.isVarArgs() ? " as varargs)" : ")"));
    return types
        + Stream.of(executable.getExceptionTypes())
            .filter(thrown -> !RuntimeException.class.isAssignableFrom(thrown))
            .map(thrown -> " throws " + thrown.getName())
            .sorted()
            .collect(joining());
  }
}
