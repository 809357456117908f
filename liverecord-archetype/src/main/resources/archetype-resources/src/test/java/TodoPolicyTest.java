package ${package};

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.liverecord.test.PolicyTester;
import java.util.Set;
import org.junit.jupiter.api.Test;

class TodoPolicyTest {
    @Test
    void onlyAnAdminSeesTheRemark() {
        PolicyTester policies = PolicyTester.of(new TodoPolicy());
        Todo todo = new Todo("Buy milk");

        assertEquals(Set.of("id", "title", "done"), policies.visibleAttributes(todo, policies.anonymous()));
        assertTrue(policies.visibleAttributes(todo, policies.viewer("ann", "admin")).contains("remark"));
    }
}
