package io.liverecord.ledger;

import io.liverecord.Attributes;
import io.liverecord.Dependency;
import io.liverecord.RecordPolicy;
import io.liverecord.Viewer;
import jakarta.enterprise.context.ApplicationScoped;
import java.util.List;

@ApplicationScoped
public class PostingPolicy implements RecordPolicy<Posting> {
    private static final Attributes ALL = Attributes.of("account", "amount", "rev");

    @Override
    public Attributes visibleAttributes(Posting posting, Viewer viewer) {
        return Access.to(posting.getAccount().getTeam(), viewer) == Access.NONE ? Attributes.none() : ALL;
    }

    @Override
    public Attributes queryableAttributes(Viewer viewer) {
        return ALL;
    }

    @Override
    public List<Dependency> dependsOn() {
        return List.of(Dependency.on("account.team.memberships"));
    }
}
