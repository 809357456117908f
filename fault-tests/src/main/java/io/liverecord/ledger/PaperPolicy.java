package io.liverecord.ledger;

import io.liverecord.Attributes;
import io.liverecord.Dependency;
import io.liverecord.RecordPolicy;
import io.liverecord.Viewer;
import java.util.List;

/** What the policies of all papers share. A viewer sees the whole of a paper or nothing of it. */
public abstract class PaperPolicy<T extends Paper> implements RecordPolicy<T> {
    static final Attributes ALL = Attributes.of("team", "title", "priority", "score", "draft", "rev");

    @Override
    public Attributes queryableAttributes(Viewer viewer) {
        return ALL;
    }

    @Override
    public List<Dependency> dependsOn() {
        return List.of(Dependency.on("team.memberships"));
    }
}
