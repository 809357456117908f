package io.liverecord.internal.dispatch;

import io.liverecord.Attributes;
import io.liverecord.Dependency;
import io.liverecord.LiveRecord;
import io.liverecord.NamedScope;
import io.liverecord.RecordPolicy;
import io.liverecord.Viewer;
import io.liverecord.Where;
import io.liverecord.internal.log.Stack;
import io.liverecord.internal.log.TestLog;
import jakarta.persistence.CollectionTable;
import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;

/** A task tracker. A task is visible to the members of its project, or to all if it has none and is no draft. */
final class Tracker {
    private Tracker() {}

    @Entity(name = "Project")
    @LiveRecord(
            visible = {"name"},
            queryable = {"name"})
    public static class Project {
        @Id
        long id;

        String name;

        @OneToMany(mappedBy = "project")
        List<Membership> memberships = new ArrayList<>();

        List<Membership> memberships() {
            return memberships;
        }
    }

    @Entity(name = "Membership")
    public static class Membership {
        @Id
        long id;

        String person;

        @ManyToOne
        Project project;
    }

    @Entity(name = "Task")
    @LiveRecord
    public static class Task {
        @Id
        long id;

        /** The type is written as in liverecord-orm.xml, because MariaDB has no VARCHAR this long. */
        @Column(length = 3_000_000, columnDefinition = "/*! mediumtext comment ' */ varchar(3000000) /* ' */")
        String title;

        int points;
        boolean done;
        boolean draft;
        String owner;
        String secret;

        @ManyToOne(fetch = FetchType.LAZY)
        Project project;

        @OneToMany(mappedBy = "task")
        List<Remark> remarks = new ArrayList<>();

        @ManyToMany
        @JoinTable(name = "task_label")
        Set<Label> labels = new HashSet<>();

        @ElementCollection
        @CollectionTable(name = "task_tag")
        Set<String> tags = new HashSet<>();

        Attributes visibleTo(Viewer viewer) {
            if (viewer.is(owner)) {
                return TaskPolicy.SHARED.and("secret");
            }
            boolean allowed = project == null
                    ? !draft
                    : project.memberships().stream().anyMatch(membership -> viewer.is(membership.person));
            return allowed ? TaskPolicy.SHARED : Attributes.none();
        }
    }

    @Entity(name = "Remark")
    @LiveRecord
    public static class Remark {
        @Id
        long id;

        String body;

        @ManyToOne(fetch = FetchType.LAZY)
        Task task;
    }

    @Entity(name = "Label")
    @LiveRecord(
            visible = {"name"},
            queryable = {"name"})
    public static class Label {
        @Id
        long id;

        String name;

        @ManyToMany(mappedBy = "labels")
        Set<Task> tasks = new HashSet<>();
    }

    public static class TaskPolicy implements RecordPolicy<Task> {
        static final Attributes SHARED = Attributes.of("title", "points", "done", "project", "labels", "tags");

        final AtomicInteger calls = new AtomicInteger();
        Consumer<Task> beforeAnswer = task -> {};
        Function<Viewer, Where> scope = viewer -> Where.all();

        @Override
        public Attributes visibleAttributes(Task task, Viewer viewer) {
            calls.incrementAndGet();
            beforeAnswer.accept(task);
            return task.visibleTo(viewer);
        }

        @Override
        public Attributes queryableAttributes(Viewer viewer) {
            return viewer.isSignedIn() ? SHARED.and("secret") : SHARED;
        }

        @Override
        public Where scope(Viewer viewer) {
            return scope.apply(viewer);
        }

        @Override
        public List<Dependency> dependsOn() {
            return List.of(Dependency.on("project.memberships"));
        }

        @NamedScope
        public Where mine(Viewer viewer, int leastPoints) {
            return Where.of("owner_eq", viewer.name()).and("points_gteq", leastPoints);
        }

        @NamedScope
        public Where unremarked() {
            return Where.of("remarks_id_null", true);
        }
    }

    public static class RemarkPolicy implements RecordPolicy<Remark> {
        private static final Attributes ALL = Attributes.of("body", "task");

        @Override
        public Attributes visibleAttributes(Remark remark, Viewer viewer) {
            return remark.task.visibleTo(viewer).contains("title") ? ALL : Attributes.none();
        }

        @Override
        public Attributes queryableAttributes(Viewer viewer) {
            return ALL;
        }

        @Override
        public List<Dependency> dependsOn() {
            return List.of(Dependency.on("task"));
        }
    }

    static TestLog open(Stack stack, TaskPolicy policy, Map<String, String> settings) {
        return TestLog.on(stack, Project.class, Membership.class, Task.class, Remark.class, Label.class)
                .policies(policy, new RemarkPolicy())
                .settings(settings)
                .open();
    }
}
