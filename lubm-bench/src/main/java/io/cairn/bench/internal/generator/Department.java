package io.cairn.bench.internal.generator;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.IntFunction;

/** Draws one department: its faculty, their courses and publications, its students and groups. */
final class Department {
  private enum Rank {
    FULL("FullProfessor", new Range(7, 10), new Range(15, 20)),
    ASSOCIATE("AssociateProfessor", new Range(10, 14), new Range(10, 18)),
    ASSISTANT("AssistantProfessor", new Range(8, 11), new Range(5, 10)),
    LECTURER("Lecturer", new Range(5, 7), new Range(0, 5));

    final String concept;
    final Range members;
    final Range publications;

    Rank(String concept, Range members, Range publications) {
      this.concept = concept;
      this.members = members;
      this.publications = publications;
    }
  }

  private static final Range COURSES_TAUGHT = new Range(1, 2);
  private static final Range UNDERGRADUATES_PER_FACULTY = new Range(8, 14);
  private static final Range GRADUATES_PER_FACULTY = new Range(3, 4);
  private static final Range COURSES_TAKEN = new Range(2, 4);
  private static final Range GRADUATE_COURSES_TAKEN = new Range(1, 3);
  private static final Range PUBLICATIONS_COAUTHORED = new Range(0, 5);
  private static final Range RESEARCH_GROUPS = new Range(10, 20);
  private static final int UNDERGRADUATES_PER_ADVISEE = 5;
  private static final int DEGREE_UNIVERSITIES = 1000;
  private static final int RESEARCH_INTERESTS = 30;

  private final int university;
  private final String name;
  private final String host;
  private final String iri;
  private final Random random;
  private final Lines lines;

  private final List<List<String>> professorsByRank = new ArrayList<>();
  private final List<String> courses = new ArrayList<>();
  private final List<String> graduateCourses = new ArrayList<>();
  private final List<String> publications = new ArrayList<>();

  Department(int university, int number, Random random, Lines lines) {
    this.university = university;
    this.random = random;
    this.lines = lines;
    name = "Department" + number;
    host = name + ".University" + university + ".edu";
    iri = "http://www." + host;
  }

  void write() {
    lines.type(iri, "Department");
    lines.name(iri, name);
    lines.link(iri, "subOrganizationOf", lines.university(university));
    int faculty = 0;
    for (Rank rank : Rank.values()) {
      List<String> members = each(rank.members, number -> facultyMember(rank, number));
      faculty += members.size();
      if (rank == Rank.FULL) {
        lines.link(oneOf(members), "headOf", iri);
      }
      if (rank != Rank.LECTURER) {
        professorsByRank.add(members);
      }
    }
    each(UNDERGRADUATES_PER_FACULTY.times(faculty), this::undergraduate);
    appointAssistants(each(GRADUATES_PER_FACULTY.times(faculty), this::graduate));
    each(RESEARCH_GROUPS, this::researchGroup);
  }

  private String facultyMember(Rank rank, int number) {
    String member = person(rank.concept, number, "worksFor");
    degree(member, "undergraduateDegreeFrom");
    degree(member, "mastersDegreeFrom");
    degree(member, "doctoralDegreeFrom");
    if (rank != Rank.LECTURER) {
      lines.value(member, "researchInterest", "Research" + random.nextInt(RESEARCH_INTERESTS));
    }
    teach(member, "Course", courses);
    teach(member, "GraduateCourse", graduateCourses);
    publications.addAll(each(rank.publications, index -> publication(member, index)));
    return member;
  }

  private void teach(String teacher, String concept, List<String> offered) {
    for (int i = COURSES_TAUGHT.draw(random); i > 0; i--) {
      String course = named(iri, concept, offered.size());
      lines.link(teacher, "teacherOf", course);
      offered.add(course);
    }
  }

  private String publication(String author, int number) {
    String publication = named(author, "Publication", number);
    lines.link(publication, "publicationAuthor", author);
    return publication;
  }

  private String undergraduate(int number) {
    String student = person("UndergraduateStudent", number, "memberOf");
    someOf(courses, COURSES_TAKEN.draw(random)).forEach(c -> lines.link(student, "takesCourse", c));
    if (random.nextInt(UNDERGRADUATES_PER_ADVISEE) == 0) {
      advise(student);
    }
    return student;
  }

  private String graduate(int number) {
    String student = person("GraduateStudent", number, "memberOf");
    someOf(graduateCourses, GRADUATE_COURSES_TAKEN.draw(random))
        .forEach(course -> lines.link(student, "takesCourse", course));
    degree(student, "undergraduateDegreeFrom");
    advise(student);
    someOf(publications, PUBLICATIONS_COAUTHORED.draw(random))
        .forEach(publication -> lines.link(publication, "publicationAuthor", student));
    return student;
  }

  /** Nobody holds two posts, and no course has two assistants: there are courses enough. */
  private void appointAssistants(List<String> graduates) {
    int teaching = new Range(graduates.size() / 5, graduates.size() / 4).draw(random);
    int research = new Range(graduates.size() / 4, graduates.size() / 3).draw(random);
    Iterator<String> assistants = someOf(graduates, teaching + research).iterator();
    for (String course : someOf(courses, teaching)) {
      String assistant = assistants.next();
      lines.type(assistant, "TeachingAssistant");
      lines.link(assistant, "teachingAssistantOf", course);
    }
    assistants.forEachRemaining(assistant -> lines.type(assistant, "ResearchAssistant"));
  }

  private String researchGroup(int number) {
    String group = iri + "/ResearchGroup" + number;
    lines.type(group, "ResearchGroup");
    lines.link(group, "subOrganizationOf", iri);
    return group;
  }

  private String person(String concept, int number, String membership) {
    String person = named(iri, concept, number);
    lines.link(person, membership, iri);
    lines.value(person, "emailAddress", concept + number + "@" + host);
    lines.value(person, "telephone", "xxx-xxx-xxxx");
    return person;
  }

  private String named(String parent, String concept, int number) {
    String individual = parent + "/" + concept + number;
    lines.type(individual, concept);
    lines.name(individual, concept + number);
    return individual;
  }

  private void degree(String person, String relation) {
    lines.link(person, relation, lines.university(random.nextInt(DEGREE_UNIVERSITIES)));
  }

  private void advise(String student) {
    lines.link(student, "advisor", oneOf(oneOf(professorsByRank)));
  }

  private List<String> each(Range count, IntFunction<String> individual) {
    List<String> individuals = new ArrayList<>();
    for (int i = 0, n = count.draw(random); i < n; i++) {
      individuals.add(individual.apply(i));
    }
    return individuals;
  }

  private <T> T oneOf(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private Set<String> someOf(List<String> choices, int count) {
    Set<String> chosen = new LinkedHashSet<>();
    while (chosen.size() < count) {
      chosen.add(oneOf(choices));
    }
    return chosen;
  }
}
