package io.liverecord.ledger;

import io.liverecord.Attributes;
import io.liverecord.Dependency;
import io.liverecord.RecordPolicy;
import io.liverecord.Viewer;
import jakarta.enterprise.context.ApplicationScoped;
import java.util.List;

@ApplicationScoped
public class TeamPolicy implements RecordPolicy<Team> {
    private static final Attributes PLAIN = Attributes.of("name", "listed", "rev");

    @Override
    public Attributes visibleAttributes(Team team, Viewer viewer) {
        return Access.to(team, viewer) == Access.NONE ? Attributes.none() : PLAIN;
    }

    @Override
    public Attributes queryableAttributes(Viewer viewer) {
        return PLAIN.and("accounts");
    }

    @Override
    public List<Dependency> dependsOn() {
        return List.of(Dependency.on(Membership.class));
    }
}
