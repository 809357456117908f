package io.liverecord.bench.tracker;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import jakarta.transaction.Transactional;
import java.util.List;

/** The tracker's reads and writes, in plain JPA. */
@ApplicationScoped
@Transactional
public class Tracker {
    private static final int PAGE = 20;

    @PersistenceContext
    private EntityManager entities;

    /**
     * Asks for the person's projects first. With a subquery in their place PostgreSQL cannot tell a small project from a
     * large one, and the listing would be too slow to be worth a comparison.
     */
    public List<ListedIssue> page(String person) {
        List<Long> projects = entities.createQuery(
                        "SELECT m.project.id FROM Membership m WHERE m.person = :person", Long.class)
                .setParameter("person", person)
                .getResultList();
        if (projects.isEmpty()) {
            return List.of();
        }
        String open = "SELECT i FROM Issue i WHERE i.project.id IN :projects AND i.open = TRUE";
        List<Issue> issues = entities.createQuery(open + " ORDER BY i.modified DESC, i.id", Issue.class)
                .setParameter("projects", projects)
                .setMaxResults(PAGE)
                .getResultList();
        return issues.stream().map(ListedIssue::of).toList();
    }

    public void changeIssue(long id, boolean open, long modified) {
        entities.find(Issue.class, id).change(open, modified);
    }

    public void renameProject(long id, String name) {
        entities.find(Project.class, id).setName(name);
    }

    public void join(long membership, long project, String person) {
        entities.persist(new Membership(membership, entities.getReference(Project.class, project), person));
    }

    public void leave(long membership) {
        entities.remove(entities.find(Membership.class, membership));
    }
}
