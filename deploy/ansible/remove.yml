# Removes the agent, its settings, the receivers that it was given and the lab key. Java stays.
- name: Remove the agent
  hosts: boards
  become: true
  gather_facts: false
  strategy: host_pinned
  tasks:
    - ansible.builtin.import_tasks: log-in.yml

    - name: Check the board
      ansible.builtin.shell: dpkg-query --show --showformat '${db:Status-Status}' rpu-agent || true
      register: package
      changed_when: false

    - name: Purge the package
      ansible.builtin.command: apt-get --quiet --yes -o DPkg::Lock::Timeout=300 purge rpu-agent
      environment:
        DEBIAN_FRONTEND: noninteractive
      when: package.stdout not in ['', 'not-installed']

    - name: Delete the copy of the package
      ansible.builtin.file:
        path: /var/cache/rpu-agent
        state: absent
