package io.cairn.app;

import static io.cairn.testing.ReleasedApi.REQUIRES;
import static java.lang.reflect.Modifier.isAbstract;
import static java.lang.reflect.Modifier.isFinal;
import static java.lang.reflect.Modifier.isProtected;
import static java.lang.reflect.Modifier.isPublic;
import static java.lang.reflect.Modifier.isStatic;
import static java.util.stream.Collectors.joining;

import com.google.common.reflect.TypeToken;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Says what a program may do with a class, and with those nested in it. Each permission is a fact
 * of its own, so that a change which takes one away, such as a new {@code final}, loses a fact.
 */
final class ClassFacts {
  private final Class<?> type;
  private final boolean extensible;
  private final List<String> facts = new ArrayList<>();

  private ClassFacts(Class<?> type) {
    this.type = type;
    this.extensible =
        !isFinal(type.getModifiers())
            && !type.isSealed()
            && (type.isInterface()
                || Stream.of(type.getDeclaredConstructors())
                    .anyMatch(c -> isPublic(c.getModifiers()) || isProtected(c.getModifiers())));
  }

  static Stream<String> of(Class<?> type) {
    if (!isPublic(type.getModifiers()) && !isProtected(type.getModifiers())) {
      return Stream.empty();
    }
    ClassFacts found = new ClassFacts(type);
    found.addType();
    found.visible(type.getDeclaredConstructors()).forEach(found::addConstructor);
    found.visible(type.getFields(), type.getDeclaredFields()).forEach(found::addField);
    found.visible(type.getMethods(), type.getDeclaredMethods()).forEach(found::addMethod);
    return Stream.concat(
        found.facts.stream()
            .map(fact -> type.getName() + ": " + fact.replaceAll("java\\.lang\\.(?=[A-Z])", "")),
        Stream.of(type.getDeclaredClasses()).flatMap(ClassFacts::of));
  }

  /** Inherited members count, so that one may move up to a supertype. */
  @SafeVarargs
  private <M extends Member> Stream<M> visible(M[]... members) {
    return Stream.of(members)
        .flatMap(Stream::of)
        .filter(m -> isPublic(m.getModifiers()) || (extensible && isProtected(m.getModifiers())))
        .filter(m -> !m.isSynthetic());
  }

  private void addType() {
    String kind = type.isInterface() ? "interface" : "class";
    facts.add(modifiers(type.getModifiers()) + variables(type.getTypeParameters()) + kind);
    TypeToken.of(type).getTypes().stream()
        .filter(
            parent -> parent.getRawType() != type && isPublic(parent.getRawType().getModifiers()))
        .filter(
            parent -> !parent.getRawType().getName().matches("java\\.lang\\.(Object|constant.*)"))
        .forEach(parent -> facts.add("is " + parent));
    if (extensible) {
      facts.add("subtype");
    }
  }

  private void addConstructor(Constructor<?> constructor) {
    String signature =
        modifiers(constructor.getModifiers()) + variables(constructor.getTypeParameters());
    if (extensible) {
      facts.add(signature + "super" + parameters(constructor));
    }
    if (!isAbstract(type.getModifiers())) {
      facts.add(signature + "new" + parameters(constructor));
    }
  }

  private void addField(Field field) {
    int modifiers = field.getModifiers();
    facts.add(modifiers(modifiers) + field.getGenericType().getTypeName() + " " + field.getName());
    if (!isFinal(modifiers)) {
      facts.add("assign " + field.getName());
    } else if (isStatic(modifiers)
        && (field.getType().isPrimitive() || field.getType() == String.class)) {
      // The compiler has copied the value into the user's classes.
      try {
        field.setAccessible(true);
        facts.add(field.getName() + " = " + field.get(null));
      } catch (IllegalAccessException e) {
        throw new LinkageError(field.toString(), e);
      }
    }
  }

  private void addMethod(Method method) {
    int modifiers = method.getModifiers();
    String call = method.getName() + parameters(method);
    if (extensible && isAbstract(modifiers)) {
      facts.add("subtype" + REQUIRES + call);
    }
    // What comes from the JDK follows from the supertypes, and differs between its versions.
    if (method.getDeclaringClass().getName().startsWith("java.")
        || call.matches("toString\\(\\)|hashCode\\(\\)|equals\\(java.lang.Object\\)")) {
      return;
    }
    String result = method.getGenericReturnType().getTypeName();
    facts.add(modifiers(modifiers) + variables(method.getTypeParameters()) + result + " " + call);
    if (extensible && !isFinal(modifiers) && !isStatic(modifiers)) {
      facts.add("override " + call);
    }
  }

  private static String modifiers(int modifiers) {
    return (isProtected(modifiers) ? "protected " : "") + (isStatic(modifiers) ? "static " : "");
  }

  private static String variables(TypeVariable<?>[] variables) {
    return variables.length == 0
        ? ""
        : Stream.of(variables)
            .map(variable -> variable + " extends " + names(variable.getBounds(), " & "))
            .collect(joining(", ", "<", "> "));
  }

  /** A checked exception that comes or goes breaks a caller; an unchecked one does not. */
  private static String parameters(Executable member) {
    String parameters = names(member.getGenericParameterTypes(), ", ");
    return "("
        + (member.isVarArgs() ? parameters.replaceFirst("\\[]$", "...") : parameters)
        + ")"
        + Stream.of(member.getGenericExceptionTypes())
            .map(TypeToken::of)
            .filter(e -> !e.isSubtypeOf(RuntimeException.class) && !e.isSubtypeOf(Error.class))
            .map(e -> " throws " + e)
            .sorted()
            .collect(joining());
  }

  private static String names(Type[] types, String separator) {
    return Stream.of(types).map(Type::getTypeName).collect(joining(separator));
  }
}
