package io.liverecord.internal.scale;

import io.liverecord.Attributes;
import io.liverecord.Dependency;
import io.liverecord.RecordPolicy;
import io.liverecord.Viewer;
import io.liverecord.Where;
import io.liverecord.internal.scale.Office.Issue;
import jakarta.enterprise.context.ApplicationScoped;
import java.util.List;

/** The manual's policy for large tables, which has no code per record. */
@ApplicationScoped
public class IssuePolicy implements RecordPolicy<Issue> {
    private static final Attributes ALL = Attributes.of("project", "title", "points", "modified");

    @Override
    public Attributes visibleInScope(Viewer viewer) {
        return ALL;
    }

    @Override
    public Attributes queryableAttributes(Viewer viewer) {
        return ALL;
    }

    @Override
    public Where scope(Viewer viewer) {
        return viewer.isSignedIn() ? Where.of("project_memberships_person_eq", viewer.name()) : Where.none();
    }

    @Override
    public List<Dependency> dependsOn() {
        return List.of(Dependency.on("project.memberships"));
    }
}
