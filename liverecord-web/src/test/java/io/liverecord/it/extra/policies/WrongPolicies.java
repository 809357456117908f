package io.liverecord.it.extra.policies;

import io.liverecord.Attributes;
import io.liverecord.Dependency;
import io.liverecord.RecordPolicy;
import io.liverecord.Viewer;
import jakarta.enterprise.context.ApplicationScoped;
import java.util.List;

public final class WrongPolicies {
    private WrongPolicies() {}

    @ApplicationScoped
    public static class Misspelt implements RecordPolicy<Memo> {
        private final Attributes shown = Attributes.of("haeding");

        @Override
        public Attributes visibleAttributes(Memo memo, Viewer viewer) {
            return shown;
        }

        @Override
        public List<Dependency> dependsOn() {
            return List.of(Dependency.on("author"));
        }
    }

    @ApplicationScoped
    public static class Second implements RecordPolicy<Memo> {}
}
