import { v } from 'jsonweir';

export default v.object({
  id: v.number().int().positive(),
  name: v.string().min(1),
  email: v.string().email(),
  role: v.enum(['admin', 'member', 'viewer']),
  tags: v.array(v.string()).default([]),
});
