package io.liverecord.bench.tracker;

import io.liverecord.Attributes;
import io.liverecord.Dependency;
import io.liverecord.RecordPolicy;
import io.liverecord.Viewer;
import io.liverecord.Where;
import jakarta.enterprise.context.ApplicationScoped;
import java.util.List;

/** The members of a project see its issues. */
@ApplicationScoped
public class IssuePolicy implements RecordPolicy<Issue> {
    private static final Attributes ALL = Attributes.of("project", "title", "open", "points", "modified");

    /** The driver starts a second server with this property, to measure both ways of counting on the same model. */
    private static final boolean SCOPE_DECIDES = Boolean.getBoolean("tracker.scope-decides");

    @Override
    public Attributes visibleAttributes(Issue issue, Viewer viewer) {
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
    public Attributes visibleInScope(Viewer viewer) {
        return SCOPE_DECIDES ? ALL : Attributes.none();
    }

    @Override
    public List<Dependency> dependsOn() {
        return List.of(Dependency.on("project.memberships"));
    }
}
