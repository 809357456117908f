package io.liverecord.it.app.feeds;

import io.liverecord.Attributes;
import io.liverecord.RecordPolicy;
import io.liverecord.Viewer;
import jakarta.enterprise.context.ApplicationScoped;

/** Drafts and secrets are for admins, and queries for those who are signed in. */
@ApplicationScoped
public class TodoPolicy implements RecordPolicy<Todo> {
    @Override
    public Attributes visibleAttributes(Todo todo, Viewer viewer) {
        if (viewer.hasRole("admin")) {
            return Attributes.of("title", "secret");
        }
        return todo.isDraft() ? Attributes.none() : Attributes.of("title");
    }

    @Override
    public Attributes queryableAttributes(Viewer viewer) {
        return viewer.isSignedIn() ? Attributes.of("title") : Attributes.none();
    }
}
