package io.cairn.bench.internal.data;

import io.cairn.bench.internal.workload.Lubm;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;

/**
 * Draws new statements about students from all over LUBM data, always in the same sequence. It
 * names only those whom every university has, whichever generator made it.
 */
public final class Scatter {
  private static final int DEPARTMENTS = 15;
  private static final int STUDENTS = 240;
  private static final int COURSES = 30;

  private final int universities;
  private final Random random = new Random(0);
  private final Set<Triple> drawn = new HashSet<>();
  private int serial;

  public Scatter(int universities) {
    this.universities = universities;
  }

  /** Returns batches in which, as in LUBM, two statements in three are links. */
  public Supplier<List<Triple>> batches(int size) {
    return () -> {
      List<Triple> batch = new ArrayList<>();
      while (batch.size() < size) {
        batch.add(drawn.size() % 3 == 2 ? literal(student()) : link());
      }
      return batch;
    };
  }

  public Node student() {
    return student(random.nextInt(DEPARTMENTS));
  }

  /** Returns a course taken in another department, which the generators never have. */
  public Triple link() {
    int home = random.nextInt(DEPARTMENTS);
    int other = (home + 1 + random.nextInt(DEPARTMENTS - 1)) % DEPARTMENTS;
    Node course = member(other, "Course" + random.nextInt(COURSES));
    Triple link = Triple.create(student(home), ub("takesCourse"), course);
    return drawn.add(link) ? link : link();
  }

  /** Returns one more student of a course that the data does not have. */
  public Triple linkTo(Node course) {
    Triple link = Triple.create(student(), ub("takesCourse"), course);
    if (drawn.add(link)) {
      return link;
    }
    Node newcomer = NodeFactory.createURI(link.getSubject().getURI() + "-" + serial++);
    return Triple.create(newcomer, link.getPredicate(), course);
  }

  /** Returns a new e-mail address of someone. */
  public Triple literal(Node subject) {
    Node address = NodeFactory.createLiteralString("alias" + serial++ + "@example.org");
    Triple literal = Triple.create(subject, ub("emailAddress"), address);
    drawn.add(literal);
    return literal;
  }

  public static Node ub(String name) {
    return NodeFactory.createURI(Lubm.NS + name);
  }

  private Node student(int department) {
    return member(department, "UndergraduateStudent" + random.nextInt(STUDENTS));
  }

  private Node member(int department, String name) {
    int university = random.nextInt(universities);
    return NodeFactory.createURI(
        "http://www.Department" + department + ".University" + university + ".edu/" + name);
  }
}
