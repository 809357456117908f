package ${package};

import io.liverecord.Attributes;
import io.liverecord.Viewer;
import io.liverecord.WritePolicy;
import jakarta.annotation.security.DeclareRoles;
import jakarta.enterprise.context.ApplicationScoped;

/** Everyone may read and write, because there is no sign-in yet. Once there is, ask {@link Viewer#isSignedIn()}. */
@ApplicationScoped
@DeclareRoles("admin")
public class TodoPolicy implements WritePolicy<Todo> {
    private static final Attributes PUBLIC = Attributes.of("title", "done");
    private static final Attributes WITH_REMARK = PUBLIC.and("remark");

    @Override
    public Attributes visibleAttributes(Todo todo, Viewer viewer) {
        return viewer.hasRole("admin") ? WITH_REMARK : PUBLIC;
    }

    @Override
    public Attributes queryableAttributes(Viewer viewer) {
        return PUBLIC;
    }

    @Override
    public Attributes writableAttributes(Viewer viewer) {
        return viewer.hasRole("admin") ? WITH_REMARK : PUBLIC;
    }

    @Override
    public boolean mayCreate(Todo todo, Viewer viewer) {
        return true;
    }

    @Override
    public boolean mayUpdate(Todo todo, Viewer viewer) {
        return true;
    }

    @Override
    public boolean mayDestroy(Todo todo, Viewer viewer) {
        return todo.isDone();
    }
}
