package io.liverecord.ledger;

import io.liverecord.Attributes;
import io.liverecord.Dependency;
import io.liverecord.NamedScope;
import io.liverecord.RecordPolicy;
import io.liverecord.Viewer;
import io.liverecord.Where;
import jakarta.enterprise.context.ApplicationScoped;
import java.util.List;

@ApplicationScoped
public class AccountPolicy implements RecordPolicy<Account> {
    private static final Attributes PLAIN = Attributes.of("team", "name", "balance", "grade", "vault", "rev");
    private static final Attributes WITH_SECRET = PLAIN.and("secret");

    @Override
    public Attributes visibleAttributes(Account account, Viewer viewer) {
        return switch (Access.to(account.getTeam(), viewer)) {
            case NONE -> Attributes.none();
            case PLAIN -> PLAIN;
            case SECRETS -> WITH_SECRET;
        };
    }

    @Override
    public Attributes queryableAttributes(Viewer viewer) {
        return WITH_SECRET.and("postings");
    }

    @Override
    public Where scope(Viewer viewer) {
        if (Access.seesAll(viewer)) {
            return Where.all();
        }
        Where listed = Where.of("team_listed_eq", true);
        return viewer.isSignedIn() ? listed.or(Where.of("team_memberships_person_eq", viewer.name())) : listed;
    }

    @Override
    public List<Dependency> dependsOn() {
        return List.of(Dependency.on("team.memberships"));
    }

    @NamedScope
    public Where overdrawn() {
        return Where.of("balance_lt", 0);
    }
}
